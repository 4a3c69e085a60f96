#include "run/streams.hpp"

namespace blackthorn {

Streams::Streams(const std::vector<Job>& jobs, const World& world)
    : decomposition_(world.decomposition), reach_(world.grid.ghost_width) {
  const auto collect = [&](const std::vector<const double*>& fields, std::vector<const double*>& list) {
    for (const double* field : fields)
      if (std::ranges::count(differenced_, field) + std::ranges::count(pointwise_, field) == 0) list.push_back(field);
  };
  for (const Job& job : jobs) collect(job.reads_neighbours, differenced_);
  for (const Job& job : jobs) {
    collect(job.writes, pointwise_);
    collect(job.others, pointwise_);
  }
}

void Streams::list_new_memory(const PatchBoxes& patch, std::vector<Lookahead::Range>& ranges) const {
  const auto add = [&](const std::vector<const double*>& fields, int first_row, int end_row, int plane) {
    const std::ptrdiff_t begin = decomposition_.layout.offset({decomposition_.stored.begin[0], first_row, plane}),
                         end = decomposition_.layout.offset({decomposition_.stored.end[0], end_row - 1, plane});
    for (const double* field : fields) ranges.push_back({field + begin, field + end});
  };
  const auto& [interior, all] = patch;
  for (int k = interior.begin[2]; k < interior.end[2]; ++k)
    add(differenced_, interior.begin[1] - reach_, interior.end[1] + reach_, k + reach_);
  for (int k = all.begin[2]; k < all.end[2]; ++k) add(pointwise_, all.begin[1], all.end[1], k);
}

}  // namespace blackthorn
