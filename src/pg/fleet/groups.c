#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/sortsupport.h"
#include "utils/typcache.h"

#include "pg/fleet/groups.h"

static void learn_type(Groups *groups, const Column *column)
{
    char category = 0;
    bool preferred = false;
    groups->type = column->type;
    groups->collation = column->collation;
    if (!OidIsValid(groups->collation) && type_is_collatable(column->type))
        groups->collation = DEFAULT_COLLATION_OID;
    get_typlenbyval(column->type, &groups->length, &groups->by_value);
    get_type_category_preferred(column->type, &category, &preferred);
    groups->is_text = category == TYPCATEGORY_STRING && groups->length == -1;
}

/* A CSV file has no NULL, so its stops without a group have an empty name. */
static bool is_blank(const struct varlena *text)
{
    for (size_t i = 0; i < VARSIZE(text) - VARHDRSZ; i++)
        if (VARDATA(text)[i] != ' ')
            return false;
    return true;
}

int groups_read(Groups *groups, const UserQuery *query, int column)
{
    if (query_is_null(query, column))
        return NO_GROUP;
    if (!OidIsValid(groups->type))
        learn_type(groups, &query->columns[column]);
    Datum value = query_value(query, column);
    if (groups->by_value)
        return value_set_add(&groups->spellings, &value, sizeof value);
    if (groups->length == -1)
        value = PointerGetDatum(PG_DETOAST_DATUM(value));
    if (groups->is_text && is_blank((const struct varlena *)DatumGetPointer(value)))
        return NO_GROUP;
    return value_set_add(&groups->spellings, DatumGetPointer(value),
                         datumGetSize(value, false, groups->length));
}

typedef struct {
    const Groups *groups;
    SortSupportData support;
} Order;

static Datum spelling_at(const Groups *groups, int number)
{
    const void *bytes = groups->spellings.values[number].bytes;
    return groups->by_value ? *(const Datum *)bytes : PointerGetDatum(bytes);
}

static int compare_spellings(const void *first, const void *second, void *context)
{
    Order *order = context;
    CHECK_FOR_INTERRUPTS();
    return ApplySortComparator(spelling_at(order->groups, *(const int *)first), false,
                               spelling_at(order->groups, *(const int *)second), false,
                               &order->support);
}

/* Equal values then have equal bytes, which spares a slow sort of many texts. */
static bool has_one_spelling(const Groups *groups)
{
    return (groups->type == TEXTOID || groups->type == VARCHAROID) &&
           get_collation_isdeterministic(groups->collation);
}

/* The type of a ROW(...) does not tell which fields it has. Only its values do. */
static bool has_ordered_fields(Datum row)
{
    HeapTupleHeader header = DatumGetHeapTupleHeader(row);
    TupleDesc fields =
        lookup_rowtype_tupdesc(HeapTupleHeaderGetTypeId(header), HeapTupleHeaderGetTypMod(header));
    bool ordered = true;
    for (int i = 0; ordered && i < fields->natts; i++) {
        Oid type = TupleDescAttr(fields, i)->atttypid;
        ordered = TupleDescAttr(fields, i)->attisdropped ||
                  (type != RECORDOID && type != RECORDARRAYOID &&
                   OidIsValid(lookup_type_cache(type, TYPECACHE_CMP_PROC)->cmp_proc));
    }
    ReleaseTupleDesc(fields);
    return ordered;
}

/* Types with no order, such as json, have no equality either. Their bytes decide. */
static Oid ordering_operator(const Groups *groups)
{
    if (groups->spellings.count < 2 || has_one_spelling(groups) || groups->type == RECORDARRAYOID ||
        (groups->type == RECORDOID && !has_ordered_fields(spelling_at(groups, 0))))
        return InvalidOid;
    return lookup_type_cache(groups->type, TYPECACHE_LT_OPR)->lt_opr;
}

int *groups_finish(Groups *groups)
{
    Call *call = groups->spellings.call;
    int count = groups->spellings.count;
    int *group_of = CALL_NEW(call, int, count), *sorted = CALL_NEW(call, int, count);
    for (int i = 0; i < count; i++)
        group_of[i] = sorted[i] = i;

    Oid less = ordering_operator(groups);
    if (OidIsValid(less)) {
        Order order = {groups,
                       {.ssup_cxt = CurrentMemoryContext, .ssup_collation = groups->collation}};
        PrepareSortSupportFromOrderingOp(less, &order.support);
        qsort_arg(sorted, count, sizeof(int), compare_spellings, &order);
        for (int i = 1; i < count; i++)
            if (compare_spellings(&sorted[i - 1], &sorted[i], &order) == 0)
                group_of[sorted[i]] = group_of[sorted[i - 1]];
    }
    call_free(call, sorted);
    value_set_free(&groups->spellings);
    return group_of;
}
