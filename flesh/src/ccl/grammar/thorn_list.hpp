// Thorn lists (.th), with the directives of GetComponents.
#pragma once

#include "ccl/grammar/tokens.hpp"

namespace blackthorn::ccl::grammar::thorn_list {

struct entry : node<"entry", token<"Arrangement/Thorn", plus<sor<identifier_other, one<'/', '.', '-', '+', '$'>>>>> {};
struct value : opt<same_line, node<"value", list<plus<not_one<' ', '\t', '\n', '#'>>, plus<blank>>>> {};

// The entries after !CHECKOUT are like any others.
struct checkout : seq<key<"CHECKOUT">, symbol<"=">> {};
struct definition : node<"definition", key<"DEFINE">, name, symbol<"=">, value> {};
struct setting : node<"setting", name, opt<symbol<"=">>, value> {};
struct directive : seq<symbol<"!">, opt<same_line, sor<checkout, definition, setting>>> {};

struct file : seq<star<sor<entry, directive>>, end_of_file> {};

}  // namespace blackthorn::ccl::grammar::thorn_list
