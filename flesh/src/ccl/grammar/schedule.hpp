// schedule.ccl
#pragma once

#include "ccl/grammar/expression.hpp"

namespace blackthorn::ccl::grammar::schedule {

struct variable : node<"name", token<"a name", qualified, opt<one<'['>, digits, one<']'>, star<identifier_other>>>> {};

template <Text Key>
struct preposition
    : node<Key, key<Key>, sor<variable, seq<symbol<"(">, plus<variable, opt<symbol<",">>>, symbol<")">>>> {};
struct prepositions
    : node<"prepositions",
           star<sor<preposition<"AT">, preposition<"IN">, node<"AS", key<"AS">, name>, preposition<"BEFORE">,
                    preposition<"AFTER">, preposition<"WHILE">, preposition<"IF">>>> {};

struct stored_group : node<"stored_group", node<"name", token<"a name", qualified>>,
                           opt<symbol<"[">, node<"time_levels", expression>, symbol<"]">>> {};
struct storage : node<"STORAGE", key<"STORAGE">, symbol<":">, line_of<stored_group>> {};

struct region
    : node<"region", key<"everywhere", "interior", "interiorwithboundary", "boundary", "all", "in", "scalar">> {};
// Kranc writes ERROR(Automatic) where it cannot tell the region.
struct no_region : node<"no_region", string<'E', 'R', 'R', 'O', 'R', '('>, identifier, one<')'>> {};
struct access : node<"access", variable, opt<symbol<"(">, sor<region, no_region>, symbol<")">>> {};
struct option : node<"option", token<"an option", list<identifier, one<'-'>>>> {};

template <Text Key, typename Item, Text... Synonyms>
struct clause : node<Key, key<Key, Synonyms...>, symbol<":">, optional_line_of<Item>> {};
struct language
    : seq<key<"LANG", "LANGUAGE">, symbol<":">, node<"LANG", token<"a language", identifier, star<one<'+'>>>>> {};
struct clauses
    : node<"clauses",
           star<sor<language, storage, clause<"READS", access>, clause<"WRITES", access>, clause<"INVALIDATES", access>,
                    clause<"SYNC", node<"access", variable>>, clause<"TRIGGERS", node<"access", variable>, "TRIGGER">,
                    clause<"OPTIONS", option, "OPTION">, clause<"TAGS", tag>>>> {};

struct item : node<"item", key<"schedule">, opt<node<"group", key<"GROUP">>>, name, prepositions, symbol<"{">, clauses,
                   symbol<"}">, description> {};

struct statement;
struct block : node<"block", symbol<"{">, star<nested<statement>>, symbol<"}">> {};
struct conditional : node<"if", key<"if">, symbol<"(">, expression, symbol<")">, nested<statement>,
                          opt<key<"else">, nested<statement>>> {};
struct statement : sor<item, storage, conditional, block> {};

struct file : seq<star<statement>, end_of_file> {};

}  // namespace blackthorn::ccl::grammar::schedule
