#include "postgres.h"

#include "utils/array.h"
#include "utils/lsyscache.h"

#include "pg/fleet/loads.h"
#include "pg/input/values.h"

static int array_length(const ArrayType *array, Label label)
{
    if (ARR_NDIM(array) > 1)
        ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                errmsg("%s must be an array of one dimension, not %d", label_text(label),
                       ARR_NDIM(array)));
    if (ARR_NDIM(array) == 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is an empty array", label_text(label)),
                errhint("Give an element for each kind of load, or make the whole value NULL."));
    int length = ARR_DIMS(array)[0];
    if (length > MAX_LOADS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s has %d kinds of load, above the limit of %d", label_text(label), length,
                       MAX_LOADS));
    return length;
}

static void require_count(LoadKinds *kinds, int count, Label label)
{
    if (kinds->count == 0)
        *kinds = (LoadKinds){count, label};
    if (count != kinds->count)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg_plural("%s has %d kind of load, but %s has %d",
                              "%s has %d kinds of load, but %s has %d", count, label_text(label),
                              count, label_text(kinds->first), kinds->count),
                errhint("Give every demand and capacity as an array of the same length. A NULL "
                        "element is a demand of 0, or a capacity with no limit."));
}

static void read_loads(LoadKinds *kinds, const UserQuery *query, int column, double if_null,
                       double (*checked)(double amount, Label label), Loads loads)
{
    Label label = query_label(query, column);
    Datum value = query_value(query, column);
    if (type_is_number(query->columns[column].type)) {
        require_count(kinds, 1, label);
        loads[0] = checked(query_decimal(query, column), label);
        return;
    }

    ArrayType *array = DatumGetArrayTypeP(value);
    require_count(kinds, array_length(array, label), label);
    Oid type = getBaseType(ARR_ELEMTYPE(array));
    ArrayIterator iterator = array_create_iterator(array, 0, NULL);
    bool null = false;
    for (int kind = 0; array_iterate(iterator, &value, &null); kind++)
        loads[kind] = null ? if_null : checked(value_as_decimal(value, type), label);
}

void loads_read_demand(LoadKinds *kinds, const UserQuery *query, int column, Loads demand)
{
    read_loads(kinds, query, column, 0, checked_amount, demand);
}

void loads_read_capacity(LoadKinds *kinds, const UserQuery *query, int column, Loads capacity)
{
    read_loads(kinds, query, column, INFINITY, checked_limit, capacity);
}
