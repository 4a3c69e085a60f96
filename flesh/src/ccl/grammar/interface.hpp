// interface.ccl
#pragma once

#include "ccl/grammar/expression.hpp"

namespace blackthorn::ccl::grammar::interface {

struct implements : node<"implements", key<"implements">, symbol<":">, name> {};
struct inherits : node<"inherits", key<"inherits">, symbol<":">, optional_line_of<name>> {};
struct friends : node<"friends", key<"friend">, symbol<":">, optional_line_of<name>> {};
struct access : seq<node<"access", key<"private", "protected", "public">>, symbol<":">> {};

struct file_name : node<"file", token<"a file name", plus<sor<identifier_other, one<'.', '-', '+', '/'>>>>> {};
struct include_kind
    : seq<key<"INCLUDES", "INCLUDE">, opt<sor<key<"HEADER">, node<"source", key<"SOURCE">>>>, symbol<":">> {};
struct exported_header : node<"exported_header", include_kind, file_name, key<"IN">, file_name> {};
struct used_headers : node<"used_headers", key<"USES">, include_kind, line_of<file_name>> {};

struct sized_type : seq<opt<istring<'c', 'c', 't', 'k', '_'>>,
                        sor<istring<'r', 'e', 'a', 'l'>, istring<'i', 'n', 't'>, istring<'b', 'y', 't', 'e'>,
                            istring<'c', 'h', 'a', 'r'>, istring<'c', 'o', 'm', 'p', 'l', 'e', 'x'>>,
                        star<digit>, not_at<identifier_other>> {};
struct variable_type : node<"type", sor<key<"CCTK_REAL", "CCTK_INT">, token<"another type", sized_type>>> {};
struct argument_type
    : sor<variable_type, node<"type", key<"CCTK_STRING", "CCTK_POINTER", "CCTK_POINTER_TO_CONST", "void">>> {};

struct arguments;
struct intent : node<"intent", key<"IN", "OUT", "INOUT">> {};
struct qualifiers : star<sor<node<"array", key<"ARRAY">>, node<"function_pointer", key<"CCTK_FPOINTER">>>> {};
struct argument
    : node<"argument", argument_type, qualifiers, intent, qualifiers, name, opt<node<"signature", nested<arguments>>>> {
};
struct arguments : seq<symbol<"(">, opt<list<argument, symbol<",">>>, symbol<")">> {};
struct function : node<"function", sor<key<"SUBROUTINE">, seq<argument_type, key<"FUNCTION">>>, name, arguments> {};
struct function_use : node<"function_use", node<"need", key<"USES", "REQUIRES">>, key<"FUNCTION">, line_of<name>> {};
struct provision : node<"provision", key<"PROVIDES">, key<"FUNCTION">, name, key<"WITH">, node<"with", word>,
                        key<"LANGUAGE">, node<"language", token<"a language", identifier, star<one<'+'>>>>> {};

template <Text Key, typename Value> struct attribute : node<Key, key<Key>, symbol<"=">, Value> {};
struct sizes : list<expression, symbol<",">> {};
struct tag_string : node<"value", token<"text in quotes", sor<in_quotes<'\''>, in_quotes<'"'>>>> {};
struct attributes
    : node<"attributes",
           star<sor<attribute<"TYPE", node<"value", key<"SCALAR", "GF", "ARRAY">>>, attribute<"DIM", expression>,
                    attribute<"TIMELEVELS", expression>, attribute<"SIZE", sizes>, attribute<"GHOSTSIZE", sizes>,
                    attribute<"DISTRIB", node<"value", key<"DEFAULT", "CONSTANT">>>, attribute<"TAGS", tag_string>,
                    attribute<"CENTERING", node<"value", tag_value>>, attribute<"STAGGER", tag_value>>>> {};
struct members : node<"members", symbol<"{">, star<name, opt<symbol<",">>>, symbol<"}">> {};
struct group : node<"group", variable_type, name, opt<symbol<"[">, node<"length", expression>, symbol<"]">>, attributes,
                    opt<description>, opt<members, opt<description>>> {};

struct file : seq<star<sor<implements, inherits, friends, access, exported_header, used_headers, function_use,
                           provision, function, group>>,
                  end_of_file> {};

}  // namespace blackthorn::ccl::grammar::interface
