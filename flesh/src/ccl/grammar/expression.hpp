// C expressions on parameters.
#pragma once

#include "ccl/grammar/tokens.hpp"

namespace blackthorn::ccl::grammar {

struct disjunction;
struct expression : nested<disjunction> {};

struct call : node<"call", name, symbol<"(">, opt<list<expression, symbol<",">>>, symbol<")">> {};
struct parameter_reference
    : node<"parameter", node<"name", token<"a name", qualified>>, opt<symbol<"[">, expression, symbol<"]">>> {};
struct operand : sor<node<"number", token<"a number", unsigned_number>>, node<"string", quoted>, call,
                     parameter_reference, seq<symbol<"(">, expression, symbol<")">>> {};

struct unary : sor<node<"unary", node<"operator", token<"a sign", one<'!', '-', '+', '*'>>>, nested<unary>>, operand> {
};

template <typename Operand, typename... Operators>
struct chain : node<"chain", list<Operand, node<"operator", token<"an operator", sor<Operators...>>>>> {};

struct product : chain<unary, one<'*', '/', '%'>> {};
struct sum : chain<product, one<'+', '-'>> {};
struct ordering : chain<sum, seq<one<'<', '>'>, opt<one<'='>>>> {};
struct equality : chain<ordering, seq<one<'=', '!'>, one<'='>>> {};
struct conjunction : chain<equality, two<'&'>> {};
struct disjunction : chain<conjunction, two<'|'>> {};

}  // namespace blackthorn::ccl::grammar
