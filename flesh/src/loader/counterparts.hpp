// What to use in place of a thorn of the Einstein Toolkit. The table is a file beside the shipped thorns.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace blackthorn {

// "use MoL", "it is not needed"
std::optional<std::string> counterpart_advice(std::string_view thorn);

}  // namespace blackthorn
