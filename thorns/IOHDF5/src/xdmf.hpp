// The description by which ParaView and VisIt read a variable's HDF5 files, all segments as one time series.
//
// XDMF cannot name a dataset with a colon, as Carpet's have. So each gets a second name in the group /xdmf, which
// also holds a uniform grid's coordinates.
#pragma once

#include "fields.hpp"

namespace IOHDF5 {

void add_xdmf_group(blackthorn::Context& context, const Writer& file, const Section& section);
void add_xdmf_name(const blackthorn::Context& context, const Writer& file, hid_t dataset, const IOUtil::Piece& piece);

// Adds this iteration to the description. `file` is the HDF5 file, relative to the run's directory. The outputs in
// `lost`, if that names a file, are taken out.
void describe_in_xdmf(blackthorn::Context& context, const std::filesystem::path& file, const std::string& variable,
                      const Section& section, const std::filesystem::path& lost);

}  // namespace IOHDF5
