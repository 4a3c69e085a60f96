// The tracks, in the layout that Carpet gives the Toolkit's group pt_loc.
#include <fmt/format.h>

#include "IOUtil.hpp"
#include "tracked.hpp"

namespace PunctureTracker {

void write_tracks(const WriteTracks& in) {
  if (!IOUtil::Timing{.every = in.params.out_every}.is_due(in.context)) return;
  std::string header =
      "# 0D output of PunctureTracker::pt_loc\n"
      "# column format: 1:it\t2:tl\t3:rl 4:c 5:ml\t6:ix 7:iy 8:iz\t9:time\t10:x 11:y 12:z\t13:data\n"
      "# data columns:";
  auto& directory = in.context.service<IOUtil::Directory>();
  std::string row =
      fmt::format("{}\t0\t0 0 0\t0 0 0\t{:.17g}\t0 0 0", directory.iteration_label(in.context), in.context.time());
  int column = 13;
  for (const auto& [name, group] :
       {std::pair{'t', in.pt_loc_t}, {'x', in.pt_loc_x}, {'y', in.pt_loc_y}, {'z', in.pt_loc_z}})
    for (std::size_t n = 0; n < group.size(); ++n) {
      header += fmt::format(" {}:pt_loc_{}[{}]", column++, name, n);
      row += fmt::format(" {:.17g}", group[n]);
    }
  directory.append(in.context, "puncturetracker-pt_loc..asc", header + '\n', row + '\n');
}

}  // namespace PunctureTracker
