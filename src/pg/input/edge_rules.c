#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgrprotos.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"

#include "pg/input/edge_rules.h"
#include "pg/input/values.h"

/* Far more than any junction needs. It keeps the work for each turn small. */
#define MAX_RULE_IDS 1000

/* The ids of one column of one row. In a list of bans, a count goes before each sequence. */
typedef struct {
    const UserQuery *query;
    int column;
    bool holds_bans;
    int64_t *words;
    int size, id_count;
    int sequence; /* the place of the open sequence's count, or -1 */
} IdList;

static const char *name_of(const IdList *list)
{
    return label_text(query_label(list->query, list->column));
}

static const char *advice_on(const IdList *list)
{
    return list->holds_bans ? "Give an array of edge ids, such as ARRAY[7, 8]. For a sequence of "
                              "edges give jsonb, such as '[7, [8, 9]]'."
                            : "Give an array of edge ids, such as ARRAY[7, 8].";
}

static void refuse_content(const IdList *list, const char *content)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s holds %s, which is not the id of an edge", name_of(list), content),
            errhint("%s", advice_on(list)));
}

static void add_id(IdList *list, Datum value, Oid type)
{
    int64 id = 0;
    if (!value_as_integer(value, type, &id))
        refuse_content(list, value_text(value, type));
    if (list->id_count++ == MAX_RULE_IDS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s holds more than the limit of %d ids", name_of(list), MAX_RULE_IDS),
                errhint("List only the edges that can follow this one."));
    if (!list->words)
        list->words = palloc(sizeof(int64_t) * 2 * MAX_RULE_IDS);
    if (list->holds_bans && (list->sequence < 0 || list->sequence == list->size))
        list->words[list->size++] = 1;
    else if (list->holds_bans)
        list->words[list->sequence]++;
    list->words[list->size++] = id;
}

/* A NULL element is no rule. array_agg makes one of an outer join that finds no row. */
static void read_array(IdList *list, ArrayType *array)
{
    if (ARR_NDIM(array) > 1)
        refuse_content(list, "an array inside an array");
    Oid type = getBaseType(ARR_ELEMTYPE(array));
    ArrayIterator iterator = array_create_iterator(array, 0, NULL);
    Datum value = 0;
    for (bool is_null = false; array_iterate(iterator, &value, &is_null);) {
        if (!is_null)
            add_id(list, value, type);
        CHECK_FOR_INTERRUPTS();
    }
}

static void read_jsonb(IdList *list, Jsonb *json)
{
    JsonbIterator *iterator = JsonbIteratorInit(&json->root);
    JsonbValue value;
    int depth = 0;
    for (JsonbIteratorToken token = WJB_DONE;
         (token = JsonbIteratorNext(&iterator, &value, false)) != WJB_DONE;) {
        if (token == WJB_BEGIN_ARRAY && ++depth > (list->holds_bans ? 2 : 1))
            refuse_content(list, list->holds_bans ? "a list inside a sequence" : "a sequence");
        if (token == WJB_BEGIN_ARRAY || token == WJB_END_ARRAY) {
            depth -= token == WJB_END_ARRAY;
            list->sequence = depth == 2 ? list->size : -1;
        } else if (token != WJB_ELEM) {
            refuse_content(list, "an object");
        } else if (value.type == jbvNumeric) {
            add_id(list, NumericGetDatum(value.val.numeric), NUMERICOID);
        } else if (value.type != jbvNull || depth == 2) {
            refuse_content(list, value.type == jbvNull     ? "a null inside a sequence"
                                 : value.type == jbvString ? "a string"
                                                           : "a boolean");
        }
        CHECK_FOR_INTERRUPTS();
    }
}

static IdList read_ids(const UserQuery *query, int column, bool holds_bans)
{
    IdList list = {query, column, holds_bans, .sequence = -1};
    if (query_is_null(query, column))
        return list;
    Datum value = query_value(query, column);
    Oid type = query->columns[column].type;
    if (type == JSONOID)
        value = DirectFunctionCall1(jsonb_in, CStringGetDatum(TextDatumGetCString(value)));
    if (type == JSONBOID || type == JSONOID)
        read_jsonb(&list, DatumGetJsonbP(value));
    else if (type == INT8ARRAYOID ||
             (type_is_array(type) && type_is_number(getBaseType(get_element_type(type)))))
        read_array(&list, DatumGetArrayTypeP(value));
    else
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("column \"%s\" of %s must be an array of whole numbers or jsonb, not %s",
                       query->columns[column].name, query->name, format_type_be(type)),
                errhint("%s", advice_on(&list)));
    return list;
}

static double read_u_turn_cost(const UserQuery *query, int column)
{
    double cost = query_is_null(query, column) ? 0 : query_decimal(query, column);
    if (isnan(cost))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is NaN", label_text(query_label(query, column))),
                errhint("A negative cost forbids turning round, and NULL makes it free."));
    return cost < 0 ? INFINITY : fabs(cost);
}

TurnRules edge_rules_read(const UserQuery *query, int first_column)
{
    IdList bans = read_ids(query, first_column + RULE_BANNED_TURNS, true);
    IdList only = read_ids(query, first_column + RULE_ONLY_TURNS, false);
    return (TurnRules){.u_turn_cost = read_u_turn_cost(query, first_column + RULE_U_TURN_COST),
                       .only = only.words,
                       .bans = bans.words,
                       .only_count = only.size,
                       .ban_size = bans.size};
}
