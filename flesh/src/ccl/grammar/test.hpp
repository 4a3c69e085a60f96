// test.ccl
#pragma once

#include "ccl/grammar/tokens.hpp"

namespace blackthorn::ccl::grammar::test {

struct unbroken : plus<not_at<space>, any> {};
struct pattern : node<"pattern", same_line, not_at<one<'}'>>, unbroken> {};
struct file_word : node<"name", token<"a name", plus<not_at<sor<space, one<'{', '}', '#'>>>, any>>> {};

template <Text Key>
struct tolerance : node<Key, key<Key>, node<"number", token<"a number", unsigned_number>>, opt<same_line, pattern>> {};
struct setting : sor<tolerance<"ABSTOL">, tolerance<"RELTOL">,
                     node<"NPROCS", key<"NPROCS">, node<"number", token<"a number", digits>>>,
                     node<"POSTPROC", key<"POSTPROC">, file_word, opt<same_line, pattern>>> {};

struct extensions : node<"EXTENSIONS", key<"EXTENSIONS">, plus<same_line, file_word>> {};
struct block : node<"TEST", key<"TEST">, file_word, symbol<"{">, star<setting>, symbol<"}">> {};

struct file : seq<star<sor<setting, extensions, block>>, end_of_file> {};

}  // namespace blackthorn::ccl::grammar::test
