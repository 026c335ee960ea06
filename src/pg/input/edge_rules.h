/* Reads the columns of edges_sql that limit turns. */
#ifndef ORIENTEERING_PG_INPUT_EDGE_RULES_H
#define ORIENTEERING_PG_INPUT_EDGE_RULES_H

#include "network/edge_table.h"
#include "pg/input/query.h"

/* These follow each other among the query's columns. */
enum {
    RULE_BANNED_TURNS,
    RULE_ONLY_TURNS,
    RULE_U_TURN_COST
};

/* The rules of the current row. Their lists are in the current memory context. */
TurnRules edge_rules_read(const UserQuery *query, int first_column);

#endif
