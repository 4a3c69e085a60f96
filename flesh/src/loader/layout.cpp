#include "loader/layout.hpp"

#include <boost/dll/runtime_symbol_info.hpp>

std::filesystem::path blackthorn::layout::program() { return boost::dll::program_location(); }
