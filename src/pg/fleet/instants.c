#include "postgres.h"

#include <float.h>

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/multirangetypes.h"
#include "utils/rangetypes.h"
#include "utils/timestamp.h"
#include "utils/typcache.h"

#include "pg/fleet/calendar.h"
#include "pg/fleet/instants.h"
#include "pg/input/columns.h"
#include "pg/input/values.h"

#define MICROSECOND 1e-6

/* A float8 that is cast to numeric keeps 15 digits, so a step of this share still shows there. */
#define LAST_DIGITS 1e-13

Instants instants_new(Call *call)
{
    return (Instants){.call = call, .first_date = DT_NOEND, .last_date = DT_NOBEGIN};
}

static ColumnName name_of(const UserQuery *query, int column)
{
    return (ColumnName){query->columns[column].name, query->name};
}

static void keep_first(ColumnName *first, const UserQuery *query, int column)
{
    if (!first->column)
        *first = name_of(query, column);
}

static void see_plain_number(Instants *instants, ColumnName name, double number,
                             double least_seconds)
{
    if (!(number > 0) || isinf(number))
        return;
    PlainColumn *plain = instants->plain, *end = plain + instants->plain_count;
    while (plain < end && (plain->name.column != name.column || plain->name.query != name.query))
        plain++;
    if (plain == end) {
        Assert(instants->plain_count < MAX_PLAIN_COLUMNS);
        *plain = (PlainColumn){name, .least_seconds = least_seconds};
        instants->plain_count++;
    }
    plain->largest = fmax(plain->largest, number);
    plain->sum += number;
    plain->count++;
}

void instants_see_duration(Instants *instants, const UserQuery *query, int column,
                           double least_seconds)
{
    if (query_is_null(query, column))
        return;
    if (query->columns[column].type == INTERVALOID)
        keep_first(&instants->in_seconds, query, column);
    else
        see_plain_number(instants, name_of(query, column), query_number(query, column),
                         least_seconds);
}

static Instant instant_of(Datum value, Oid type)
{
    switch (type) {
    case TIMEOID:
        return (Instant){INSTANT_TIME, .clock = DatumGetTimeADT(value)};
    case DATEOID:
        return (Instant){INSTANT_LOCAL,
                         .clock = DatumGetTimestamp(DirectFunctionCall1(date_timestamp, value))};
    case TIMESTAMPOID:
        return (Instant){INSTANT_LOCAL, .clock = DatumGetTimestamp(value)};
    case TIMESTAMPTZOID:
        return (Instant){INSTANT_EXACT, .clock = DatumGetTimestampTz(value)};
    default:
        return (Instant){INSTANT_NUMBER, .number = value_as_decimal(value, type)};
    }
}

static void refuse_mixed_kinds(const Instants *instants)
{
    if (instants->number.column && instants->dated.column)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("column \"%s\" of %s holds instants with a date, but column \"%s\" of %s "
                       "holds numbers or intervals",
                       instants->dated.column, instants->dated.query, instants->number.column,
                       instants->number.query),
                errhint("Give both as timestamps, or both as numbers. For hours that hold on every "
                        "day, use type time."));
}

static Instant read_instant(Instants *instants, const UserQuery *query, int column, Datum value,
                            Oid type)
{
    Instant instant = instant_of(value, type);
    if (instant.kind == INSTANT_NUMBER && isnan(instant.number))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is NaN", label_text(query_label(query, column))),
                errhint("Use NULL for no limit."));
    if (type_is_number(type))
        see_plain_number(instants, name_of(query, column), instant.number, 0);
    else
        keep_first(&instants->in_seconds, query, column);
    keep_first(instant.kind == INSTANT_NUMBER ? &instants->number
               : instant.kind == INSTANT_TIME ? &instants->time
                                              : &instants->dated,
               query, column);
    refuse_mixed_kinds(instants);
    if (instant_is_dated(instant) && !TIMESTAMP_NOT_FINITE(instant.clock)) {
        instants->first_date = Min(instants->first_date, instant.clock);
        instants->last_date = Max(instants->last_date, instant.clock);
    }
    return instant;
}

/* An opening at minus infinity, or a closing at infinity, is no limit. */
static Instant without_infinity(Instant instant, bool closes)
{
    bool is_no_limit = instant.kind == INSTANT_NUMBER
                           ? instant.number == (closes ? INFINITY : -INFINITY)
                           : instant.clock == (closes ? DT_NOEND : DT_NOBEGIN);
    return is_no_limit ? (Instant){0} : instant;
}

static void move_clock(Instant *instant, int64 microseconds)
{
    if (!TIMESTAMP_NOT_FINITE(instant->clock))
        instant->clock += microseconds;
}

/* A date stands for the whole of its day. */
static Instant read_end(Instants *instants, const UserQuery *query, int column, Datum value,
                        Oid type, bool closes)
{
    Instant instant = read_instant(instants, query, column, value, type);
    if (!closes && instant.kind == INSTANT_NUMBER && isfinite(instant.number))
        instants->last_opening = fmax(instants->last_opening, instant.number);
    if (closes && type == DATEOID)
        move_clock(&instant, USECS_PER_DAY - 1);
    return without_infinity(instant, closes);
}

static Instant read_column(Instants *instants, const UserQuery *query, int column, bool closes)
{
    if (query_is_null(query, column))
        return (Instant){0};
    return read_end(instants, query, column, query_value(query, column),
                    query->columns[column].type, closes);
}

static char *text_of(const UserQuery *query, int column)
{
    return value_text(query_value(query, column), query->columns[column].type);
}

Period instants_read_period(Instants *instants, const UserQuery *query, int open, int close)
{
    Period period = {read_column(instants, query, open, false),
                     read_column(instants, query, close, true)};
    if (!period_is_daily(period) && calendar_is_reversed(period))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is %s, which is before its %s of %s",
                       label_text(query_label(query, close)), text_of(query, close),
                       query->columns[open].name, text_of(query, open)),
                errhint("Only a window of type time may run past midnight in that way."));
    return period;
}

Span instants_keep(Instants *instants, Period period)
{
    CALL_RESERVE(instants->call, instants->periods, instants->period_capacity,
                 (size_t)instants->period_count + 1);
    instants->periods[instants->period_count] = period;
    return (Span){instants->period_count++, 1};
}

/* The distance from a bound that is left out to the nearest number that the range holds. */
static double step_inwards(Oid type, double number)
{
    if (type == INT2OID || type == INT4OID || type == INT8OID)
        return 1;
    return type_is_number(type) ? fmax(LAST_DIGITS * fabs(number), DBL_MIN) : MICROSECOND;
}

static Instant read_bound(Instants *instants, const UserQuery *query, int column, RangeBound bound)
{
    if (bound.infinite)
        return (Instant){0};
    Oid type = bound_type_of(query->columns[column].type);
    Instant instant = read_end(instants, query, column, bound.val, type, !bound.lower);
    int inwards = bound.lower ? 1 : -1;
    if (bound.inclusive || instant.kind == INSTANT_NONE)
        return instant;
    if (instant.kind != INSTANT_NUMBER)
        move_clock(&instant, inwards * (type == DATEOID ? USECS_PER_DAY : 1));
    else if (isfinite(instant.number))
        instant.number += inwards * step_inwards(type, instant.number);
    return instant;
}

static void keep_range(Instants *instants, const UserQuery *query, int column, RangeBound lower,
                       RangeBound upper)
{
    Period period = {read_bound(instants, query, column, lower),
                     read_bound(instants, query, column, upper)};
    if (!calendar_is_reversed(period))
        instants_keep(instants, period);
}

Span instants_read_ranges(Instants *instants, const UserQuery *query, int column)
{
    Datum value = query_value(query, column);
    TypeCacheEntry *type = lookup_type_cache(query->columns[column].type,
                                             TYPECACHE_RANGE_INFO | TYPECACHE_MULTIRANGE_INFO);
    int first = instants->period_count;
    RangeBound lower, upper;
    if (type->typtype == TYPTYPE_RANGE) {
        bool empty = false;
        range_deserialize(type, DatumGetRangeTypeP(value), &lower, &upper, &empty);
        if (!empty)
            keep_range(instants, query, column, lower, upper);
        return (Span){first, instants->period_count - first};
    }

    const MultirangeType *ranges = DatumGetMultirangeTypeP(value);
    if (ranges->rangeCount > MAX_WINDOWS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s holds %u ranges, above the limit of %d",
                       label_text(query_label(query, column)), ranges->rangeCount, MAX_WINDOWS));
    for (uint32 i = 0; i < ranges->rangeCount; i++) {
        multirange_get_bounds(type->rngtype, ranges, i, &lower, &upper);
        keep_range(instants, query, column, lower, upper);
    }
    return (Span){first, instants->period_count - first};
}

static bool same_instant(Instant a, Instant b)
{
    return a.kind == b.kind && a.clock == b.clock;
}

bool instants_same_periods(const Instants *instants, Span first, Span second)
{
    const Period *all = instants->periods;
    bool same = first.count == second.count;
    for (int i = 0; same && i < first.count; i++)
        same = same_instant(all[first.first + i].open, all[second.first + i].open) &&
               same_instant(all[first.first + i].close, all[second.first + i].close);
    return same;
}
