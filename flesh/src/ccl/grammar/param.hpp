// param.ccl
#pragma once

#include "ccl/grammar/expression.hpp"

namespace blackthorn::ccl::grammar::param {

struct scope : seq<node<"scope", key<"private", "restricted", "global">>, symbol<":">> {};
struct shares : node<"shares", key<"shares">, symbol<":">, name> {};

struct type : node<"type", key<"INT", "REAL", "BOOLEAN", "KEYWORD", "STRING", "CCTK_INT", "CCTK_REAL", "CCTK_BOOLEAN",
                               "CCTK_KEYWORD", "CCTK_STRING">> {};

struct parenthesised : seq<one<'('>, star<sor<not_one<'(', ')'>, nested<parenthesised>>>, one<')'>> {};
struct modifier
    : sor<seq<key<"STEERABLE">, symbol<"=">, node<"steerable", key<"NEVER", "RECOVER", "ALWAYS">>>,
          seq<key<"IN_USE">, symbol<"=">, symbol<"(">, node<"in_use", expression>, symbol<")">>,
          seq<key<"AS">, node<"alias", word>>,
          node<"accumulator", key<"ACCUMULATOR-BASE">, symbol<"=">, token<"a name", qualified>>,
          node<"accumulator", key<"ACCUMULATOR">, symbol<"=">, token<"an expression in parentheses", parenthesised>>> {
};
struct heading
    : seq<type, name, opt<symbol<"[">, node<"length", expression>, symbol<"]">>, opt<description>, star<modifier>> {};

// "0::2" is a range with a step; the "::" before a description is not followed by a number.
struct range_end : sor<continuation, one<'\n', '#', '}', '"', ','>, seq<two<':'>, not_at<sor<digit, one<':'>>>>> {};
struct bare_range : token<"a range", list<plus<not_at<range_end>, not_at<blank>, any>, plus<blank>>> {};
struct range : node<"range", node<"value", sor<quoted, bare_range>>, opt<symbol<"::">, opt<description>>> {};
struct ranges : seq<symbol<"{">, star<range, opt<symbol<",">>>, symbol<"}">> {};

// Without this, a forgotten default would swallow the type of the next parameter.
struct next_declaration : seq<alpha, star<identifier_other>, plus<blank>, identifier, opt<one<'['>, until<one<']'>>>,
                              star<blank>, one<'"'>> {};
struct bare_default
    : token<"a default value", not_at<sor<label, next_declaration>>, plus<sor<identifier_other, one<'+', '-', '.'>>>> {
};
struct default_value : node<"default", sor<quoted, bare_default>> {};

struct declaration : node<"parameter", heading, opt<ranges>, default_value> {};
struct use : node<"use", node<"verb", key<"USES", "EXTENDS">>, heading, opt<ranges, opt<same_line, default_value>>> {};

struct file : seq<star<sor<scope, shares, use, declaration>>, end_of_file> {};

}  // namespace blackthorn::ccl::grammar::param
