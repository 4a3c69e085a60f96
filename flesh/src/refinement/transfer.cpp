#include "refinement/transfer.hpp"

#include <set>
#include <utility>

#include "grid/any_width.hpp"

namespace blackthorn {

namespace {

constexpr int transfer_tag = 2;

std::ptrdiff_t place_of(const Layout& layout, const Index3& index) {
  return layout.origin + index[0] * layout.stride[0] + index[1] * layout.stride[1] + index[2] * layout.stride[2];
}

// A row of at least Width points goes in runs of that many. The last run overlaps the one before, and is read first.
template <int Width, bool Subtracts>
[[gnu::always_inline]] inline void move_row(const double* source, double* target, int length, double sign) {
  typedef double Run __attribute__((vector_size(Width * sizeof(double)), aligned(alignof(double))));
  const int last = length - Width;
  Run end = sign * *reinterpret_cast<const Run*>(source + last);
  if constexpr (Subtracts) end -= *reinterpret_cast<const Run*>(target + last);
  for (int i = 0; i < last; i += Width) {
    Run run = sign * *reinterpret_cast<const Run*>(source + i);
    if constexpr (Subtracts) run -= *reinterpret_cast<const Run*>(target + i);
    *reinterpret_cast<Run*>(target + i) = run;
  }
  *reinterpret_cast<Run*>(target + last) = end;
}

template <bool Subtracts>
[[gnu::always_inline]] inline void move_rows(const Box& box, const double* from, const Layout& from_layout, double* to,
                                             const Layout& to_layout, double sign) {
  const int length = box.extent(0), rows = box.extent(1);
  const std::ptrdiff_t step = to_layout.stride[0], from_row = from_layout.stride[1], to_row = to_layout.stride[1];
  for (int k = box.begin[2]; k < box.end[2]; ++k) {
    const double* source = from + from_layout.offset({box.begin[0], box.begin[1], k});
    double* target = to + place_of(to_layout, {box.begin[0], box.begin[1], k});
    const auto move_point = [&](const double* value, double* place) {
      *place = sign * *value - (Subtracts ? *place : 0.0);
    };
    if (step == 1 && length >= 4)
      for (int j = 0; j < rows; ++j) move_row<4, Subtracts>(source + j * from_row, target + j * to_row, length, sign);
    else if (length == 1)
      for (int j = 0; j < rows; ++j) move_point(source + j * from_row, target + j * to_row);
    else
      for (int j = 0; j < rows; ++j) {
        // Each short row is a cache miss, and the processor does not foresee the next plane's.
        __builtin_prefetch(source + j * from_row + from_layout.stride[2]);
        __builtin_prefetch(target + j * to_row + to_layout.stride[2], 1);
        for (int i = 0; i < length; ++i) move_point(source + j * from_row + i, target + j * to_row + i * step);
      }
  }
}

BLACKTHORN_ANY_WIDTH void move_box(const Box& box, const double* from, const Layout& from_layout, double* to,
                                   const Layout& to_layout, double sign, Transfer::Mode mode) {
  if (mode == Transfer::Mode::copy)
    move_rows<false>(box, from, from_layout, to, to_layout, sign);
  else
    move_rows<true>(box, from, from_layout, to, to_layout, sign);
}

void make_room(std::vector<double>& buffer, const auto& messages, std::size_t fields) {
  if (!messages.empty())
    buffer.resize(std::max<std::size_t>(buffer.size(), (messages.back().start + messages.back().length) * fields));
}

}  // namespace

// One rank's.
class Transfer::Sources {
 public:
  Sources(const Holdings& straight, const Holdings& swapped, std::span<const Image> images, int rank)
      : images_(images) {
    pieces_[0] = straight.of_rank(rank);
    if (std::ranges::any_of(images, [](const Image& image) { return image.symmetry.swaps; }))
      pieces_[1] = swapped.of_rank(rank);
    for (const bool swaps : {false, true}) indices_[swaps] = BoxIndex(boxes_of(pieces_[swaps]));
  }

  const Boxes& boxes_for(const Image& image) const { return indices_[image.symmetry.swaps].boxes(); }

  // Sender and receiver come upon them in the same order. `filled` gets their boxes in the targets' indices.
  std::vector<Route> routes_to(std::span<const Piece> targets, Boxes& filled) const {
    std::vector<Route> routes;
    for (const Piece& target : targets)
      for (const Image& image : images_) {
        const Box wanted = image.source_of(target.box);
        for (const int number : indices_[image.symmetry.swaps].meeting(wanted)) {
          const Piece& source = pieces_[image.symmetry.swaps][number];
          routes.push_back(
              {intersection(wanted, source.box), source.layout, image.seen_from_source(target.layout), image.symmetry});
          filled.push_back(image.of(routes.back().box));
        }
      }
    return routes;
  }

 private:
  std::span<const Image> images_;
  std::array<std::vector<Piece>, 2> pieces_;
  std::array<BoxIndex, 2> indices_;
};

Transfer::Transfer(const Holdings& sources, const Holdings& swapped_sources, const Holdings& targets,
                   std::span<const Image> images, int rank) {
  const Sources own_sources(sources, swapped_sources, images, rank);
  const std::vector<Piece> own_targets = targets.of_rank(rank);
  std::set<int> senders, receivers;
  const auto add_others = [&](std::set<int>& ranks, const Holdings& holdings, const Box& box) {
    if (!box.empty()) std::ranges::remove_copy(holdings.ranks_near(box), std::inserter(ranks, ranks.end()), rank);
  };
  for (const Image& image : images) {
    for (const Piece& target : own_targets)
      add_others(senders, image.symmetry.swaps ? swapped_sources : sources, image.source_of(target.box));
    for (const Box& box : own_sources.boxes_for(image)) add_others(receivers, targets, image.of(box));
  }

  Boxes copied, received, sent;
  leaving_ = own_sources.routes_to(own_targets, copied);
  for (const int other : receivers)
    add_message(other, own_sources.routes_to(targets.of_rank(other), sent), &Route::to, outgoing_, leaving_);
  for (const int other : senders)
    add_message(other, Sources(sources, swapped_sources, images, other).routes_to(own_targets, received), &Route::from,
                incoming_, arriving_);

  points_filled_ = points_in(copied) + points_in(received);
  received_ = BoxIndex(std::move(received));
  Boxes leaving_boxes;
  for (const Route& route : leaving_) leaving_boxes.push_back(route.box);
  leaving_boxes_ = BoxIndex(std::move(leaving_boxes));
}

// One of each route's ends is then in the message.
void Transfer::add_message(int rank, std::vector<Route> routes, Layout Route::*packed, std::vector<Message>& messages,
                           std::vector<Route>& all_routes) {
  if (routes.empty()) return;
  Message message{rank, messages.empty() ? 0 : messages.back().start + messages.back().length, 0};
  for (Route& route : routes) {
    route.*packed = dense_layout(route.box, message.length);
    route.message = static_cast<int>(messages.size());
    message.length += route.box.size();
    all_routes.push_back(route);
  }
  messages.push_back(message);
}

void Requests::wait() {
  if (!empty()) MPI_Waitall(static_cast<int>(size()), data(), MPI_STATUSES_IGNORE);
  clear();
}

void Transfer::run(std::span<const Cargo> cargo, Mail& mail) const {
  start(cargo, mail);
  receive(cargo, mail);
}

void Transfer::start(std::span<const Cargo> cargo, Mail& mail) const {
  prepare(cargo.size(), mail);
  if (!leaving_.empty()) {
#pragma omp parallel for schedule(dynamic)
    for (std::ptrdiff_t field = 0; field < std::ssize(cargo); ++field)
      for (const Route& route : leaving_) follow(route, route.box, cargo, field, Mode::copy, mail);
  }
  send(std::ssize(cargo), mail);
}

void Transfer::prepare(std::size_t fields, Mail& mail) const {
  make_room(mail.outbox, outgoing_, fields);
  make_room(mail.inbox, incoming_, fields);
}

void Transfer::collect(std::span<const Cargo> cargo, const Box& part, Mode mode, Mail& mail) const {
  for (const int number : leaving_boxes_.meeting(part)) {
    const Route& route = leaving_[number];
    const Box box = intersection(route.box, part);
    for (std::ptrdiff_t field = 0; field < std::ssize(cargo); ++field) follow(route, box, cargo, field, mode, mail);
  }
}

void Transfer::follow(const Route& route, const Box& part, std::span<const Cargo> cargo, std::ptrdiff_t field,
                      Mode mode, Mail& mail) const {
  const Cargo& own = cargo[field];
  const bool swaps = route.symmetry.swaps;
  double* to =
      route.message < 0 ? own.to : mail.outbox.data() + outgoing_[route.message].place_of(field, std::ssize(cargo));
  move_box(part, swaps ? own.swapped_from : own.from, route.from, to, route.to,
           route.symmetry.sign_of(own.parity) * (swaps ? own.swap_sign : 1), mode);
}

void Transfer::send(std::ptrdiff_t fields, Mail& mail) const {
  for (const Message& message : incoming_)
    MPI_Irecv(mail.inbox.data() + message.start * fields, static_cast<int>(message.length * fields), MPI_DOUBLE,
              message.rank, transfer_tag, mail.ranks.communicator(), &mail.requests.emplace_back());
  for (const Message& message : outgoing_) {
    MPI_Isend(mail.outbox.data() + message.start * fields, static_cast<int>(message.length * fields), MPI_DOUBLE,
              message.rank, transfer_tag, mail.ranks.communicator(), &mail.requests.emplace_back());
    mail.sent.messages += 1;
    mail.sent.bytes += message.length * fields * Int{sizeof(double)};
  }
}

void Transfer::receive(std::span<const Cargo> cargo, Mail& mail) const {
  mail.requests.wait();
  if (incoming_.empty()) return;
  const std::ptrdiff_t fields = std::ssize(cargo);
#pragma omp parallel for schedule(dynamic)
  for (std::ptrdiff_t field = 0; field < fields; ++field)
    for (const Route& route : arriving_)
      move_box(route.box, mail.inbox.data() + incoming_[route.message].place_of(field, fields), route.from,
               cargo[field].to, route.to, 1, Mode::copy);
}

}  // namespace blackthorn
