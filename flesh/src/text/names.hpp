// Names in Cactus's files ignore case.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace blackthorn {

std::string lower_case(std::string_view text);
bool same_name(std::string_view a, std::string_view b);
std::vector<std::string> split_words(std::string_view text);
std::string join(const std::vector<std::string>& items, std::string_view separator = ", ");
// Cuts a long text short, for a message.
std::string abbreviated(std::string_view text);

// "; did you mean 'x'?" for the nearest candidate, or nothing if none is near.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace blackthorn
