#include "refinement/transfer.hpp"

#include <map>
#include <utility>

#include "grid/any_width.hpp"

namespace blackthorn {

namespace {

constexpr int transfer_tag = 2;
constexpr Box anywhere{{-(1 << 29), -(1 << 29), -(1 << 29)}, {1 << 29, 1 << 29, 1 << 29}};

std::ptrdiff_t place_of(const Layout& layout, const Index3& index) {
  return layout.origin + index[0] * layout.stride[0] + index[1] * layout.stride[1] + index[2] * layout.stride[2];
}

Layout seen_through(const Image& image, const Layout& layout) {
  return {{image.sign[0], image.sign[1] * layout.stride[1], image.sign[2] * layout.stride[2]},
          layout.offset(image.shift)};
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
    for (int j = 0; j < rows; ++j, source += from_row, target += to_row) {
      if (step > 0 && length >= 8)
        move_row<8, Subtracts>(source, target, length, sign);
      else if (step > 0 && length >= 4)
        move_row<4, Subtracts>(source, target, length, sign);
      else
        for (int i = 0; i < length; ++i) target[i * step] = sign * source[i] - (Subtracts ? target[i * step] : 0.0);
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

Transfer::Transfer(std::span<const Piece> sources, std::span<const Piece> targets, std::span<const Image> images,
                   int rank) {
  std::vector<Piece> own_sources;
  std::ranges::copy_if(sources, std::back_inserter(own_sources),
                       [&](const Piece& piece) { return piece.rank == rank; });

  // Sender and receiver come upon their routes in the same order.
  std::map<int, Message> outgoing, incoming;
  const auto reserve = [](std::map<int, Message>& messages, int other, const Route& route) -> Route& {
    Message& message = messages.try_emplace(other, Message{other}).first->second;
    Route& added = message.routes.emplace_back(route);
    added.to = dense_layout(route.box, message.length);
    message.length += route.box.size();
    return added;
  };
  for (const Piece& target : targets)
    for (const Image& image : images) {
      const Box wanted = image.source_of(target.box);
      for (const Piece& source : target.rank == rank ? sources : own_sources) {
        const Route route{intersection(wanted, source.box), source.layout, seen_through(image, target.layout),
                          image.sign};
        if (route.box.empty()) continue;
        if (target.rank == rank) points_filled_ += route.box.size();
        if (source.rank == target.rank) {
          local_.push_back(route);
        } else if (source.rank == rank) {
          reserve(outgoing, target.rank, route);
        } else {
          received_.push_back(image.of(route.box));
          Route& added = reserve(incoming, source.rank, route);
          added.from = std::exchange(added.to, route.to);
        }
      }
    }

  for (const auto& [messages, list] : {std::pair{&outgoing, &outgoing_}, {&incoming, &incoming_}})
    for (auto& [other, message] : *messages) {
      message.start = list->empty() ? 0 : list->back().start + list->back().length;
      list->push_back(std::move(message));
    }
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
  if (!local_.empty() || !outgoing_.empty()) {
#pragma omp parallel for schedule(dynamic)
    for (std::ptrdiff_t field = 0; field < std::ssize(cargo); ++field)
      collect_fields(cargo, field, field + 1, anywhere, Mode::copy, mail);
  }
  send(std::ssize(cargo), mail);
}

void Transfer::prepare(std::size_t fields, Mail& mail) const {
  make_room(mail.outbox, outgoing_, fields);
  make_room(mail.inbox, incoming_, fields);
}

void Transfer::collect(std::span<const Cargo> cargo, const Box& part, Mode mode, Mail& mail) const {
  collect_fields(cargo, 0, std::ssize(cargo), part, mode, mail);
}

void Transfer::collect_fields(std::span<const Cargo> cargo, std::ptrdiff_t first, std::ptrdiff_t end, const Box& part,
                              Mode mode, Mail& mail) const {
  const auto follow = [&](const Route& route, const auto& target_of) {
    const Box box = intersection(route.box, part);
    if (box.empty()) return;
    for (std::ptrdiff_t field = first; field < end; ++field) {
      int sign = 1;
      for (int axis = 0; axis < 3; ++axis) sign *= route.sign[axis] < 0 ? cargo[field].parity[axis] : 1;
      move_box(box, cargo[field].from, route.from, target_of(field), route.to, sign, mode);
    }
  };
  for (const Route& route : local_) follow(route, [&](std::ptrdiff_t field) { return cargo[field].to; });
  for (const Message& message : outgoing_)
    for (const Route& route : message.routes)
      follow(route, [&](std::ptrdiff_t field) {
        return mail.outbox.data() + message.start * std::ssize(cargo) + message.length * field;
      });
}

void Transfer::deliver(std::span<const Cargo> cargo, Mail& mail) const {
  send(std::ssize(cargo), mail);
  receive(cargo, mail);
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
    for (const Message& message : incoming_)
      for (const Route& route : message.routes)
        move_box(route.box, mail.inbox.data() + message.start * fields + message.length * field, route.from,
                 cargo[field].to, route.to, 1, Mode::copy);
}

}  // namespace blackthorn
