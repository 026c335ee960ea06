/*
 * orienteer_hours: the instants at which a visit can start, within OpenStreetMap's opening hours.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/multirangetypes.h"
#include "utils/rangetypes.h"
#include "utils/timestamp.h"
#include "utils/typcache.h"

#include "hours/hours.h"
#include "pg/input/values.h"
#include "pg/notice.h"
#include "pg/wall_clock.h"

enum {
    ARG_HOURS,
    ARG_DURING,
    ARG_SERVICE,
    ARG_HOLIDAYS
};

/* Ten years, with three leap days and an hour for a change of the clocks. */
#define MAX_DURATION (3653 * USECS_PER_DAY + USECS_PER_HOUR)

/* Over 27 a day for ten years. It keeps the memory of a call near 10 MB. */
#define MAX_RANGES 100000

/* A NOTICE quotes this many characters, which is all that a tag of OpenStreetMap can hold. */
#define MAX_QUOTED 255

typedef struct {
    TypeCacheEntry *range_type;
    const RangeType *during;
    InstantSpan ends; /* of `during`, whether it includes them or not */
    int64 service;
    InstantSpan *open; /* when the place is open; in the order of their openings */
    int count, capacity;
} Visit;

static void check_length(const text *hours)
{
    int size = VARSIZE_ANY_EXHDR(hours);
    if (size > MAX_MULTIBYTE_CHAR_LEN * HOURS_MAX_CHARACTERS ||
        pg_mbstrlen_with_len(VARDATA_ANY(hours), size) > HOURS_MAX_CHARACTERS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("hours is longer than the limit of %d characters", HOURS_MAX_CHARACTERS));
}

static void notice_unread(const text *hours)
{
    if (!notice_is_due(NOTICE_UNREAD_HOURS))
        return;
    int size = VARSIZE_ANY_EXHDR(hours);
    int quoted = pg_mbcharcliplen(VARDATA_ANY(hours), size, MAX_QUOTED);
    ereport(NOTICE,
            errmsg("the opening hours \"%.*s%s\" cannot be read, or have no definite meaning",
                   quoted, VARDATA_ANY(hours), quoted < size ? "..." : ""),
            errdetail("The result is NULL for these hours, and for any others of the kind in this "
                      "statement."),
            errhint("A stop whose windows are NULL is always open. To leave it out, use "
                    "coalesce(orienteer_hours(...), '{}')."));
}

static const OpeningHours *read_hours(const text *hours)
{
    const char *bytes = VARDATA_ANY(hours);
    size_t size = VARSIZE_ANY_EXHDR(hours);
    if (GetDatabaseEncoding() != PG_UTF8 && GetDatabaseEncoding() != PG_SQL_ASCII) {
        bytes = pg_server_to_any(text_to_cstring(hours), (int)size, PG_UTF8);
        size = strlen(bytes);
    }
    return hours_read(bytes, size, palloc(hours_memory_size(size)));
}

static bool is_finite(RangeBound bound)
{
    return !bound.infinite && !TIMESTAMP_NOT_FINITE(DatumGetTimestampTz(bound.val));
}

/* Returns false if it is empty. */
static bool read_during(Visit *visit)
{
    RangeBound lower, upper;
    bool is_empty = false;
    range_deserialize(visit->range_type, visit->during, &lower, &upper, &is_empty);
    if (is_empty)
        return false;
    TimestampTz first = DatumGetTimestampTz(lower.val), last = DatumGetTimestampTz(upper.val);
    if (!is_finite(lower) || !is_finite(upper) || last - MAX_DURATION > first)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("during spans more than the limit of ten years"),
                errhint("Give the days of the plan, as in tstzrange('2027-05-03', '2027-05-08')."));
    visit->ends = (InstantSpan){first, last};
    return true;
}

static int64 read_service(Datum interval)
{
    double microseconds = rint(interval_seconds(interval) * USECS_PER_SEC);
    if (microseconds < 0 || microseconds > (double)MAX_DURATION)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("service must be between 0 and ten years, but is %s",
                       value_text(interval, INTERVALOID)));
    return (int64)microseconds;
}

static Holidays read_holidays(ArrayType *array)
{
    int32_t *days = palloc(sizeof *days * ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)));
    int count = 0;
    Datum day = 0;
    bool is_null = false;
    for (ArrayIterator each = array_create_iterator(array, 0, NULL);
         array_iterate(each, &day, &is_null);) {
        if (!is_null)
            days[count++] = DatumGetDateADT(day);
        CHECK_FOR_INTERRUPTS();
    }
    return hours_holidays(days, count);
}

static void add_open_span(Visit *visit, InstantSpan span)
{
    /* In an hour that comes twice, a span can begin before those that were added last. */
    int at = visit->count;
    while (at > 0 && visit->open[at - 1].open > span.open)
        at--;
    if (visit->count == MAX_RANGES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("hours opens more often than the limit of %d times", MAX_RANGES),
                errhint("Make during shorter."));
    if (visit->count == visit->capacity) {
        visit->capacity *= 2;
        visit->open = repalloc(visit->open, sizeof span * visit->capacity);
    }
    memmove(visit->open + at + 1, visit->open + at, sizeof span * (visit->count++ - at));
    visit->open[at] = span;
}

static int wall_clock_day(TimestampTz instant)
{
    return DatumGetDateADT(DirectFunctionCall1(timestamptz_date, TimestampTzGetDatum(instant)));
}

static void find_open_spans(Visit *visit, const OpeningHours *hours, Holidays holidays)
{
    /*
     * The days around count too, since a span ends at midnight and the clock can go back over it.
     */
    TimestampTz latest_end =
        Min(visit->ends.close, END_TIMESTAMP - visit->service) + visit->service;
    int first = wall_clock_day(visit->ends.open) - 1;
    int last = Min(wall_clock_day(latest_end) + 1, END_TIMESTAMP / USECS_PER_DAY - 1);
    visit->capacity = 16;
    visit->open = palloc(sizeof *visit->open * visit->capacity);

    for (int day = first; day <= last; day++) {
        TimeSpan times[HOURS_MAX_SPANS_PER_DAY];
        Timestamp midnight = day * USECS_PER_DAY;
        int count = hours_on_day(hours, holidays, day, times);
        for (int i = 0; i < count; i++) {
            InstantSpan spans[WALL_CLOCK_MAX_SPANS];
            int parts = wall_clock_spans(midnight + times[i].open * USECS_PER_MINUTE,
                                         midnight + times[i].close * USECS_PER_MINUTE, spans);
            for (int part = 0; part < parts; part++)
                add_open_span(visit, spans[part]);
        }
        CHECK_FOR_INTERRUPTS();
    }
}

/* The starts of a visit within one unbroken span, or NULL if there is none. */
static RangeType *starts_within(const Visit *visit, InstantSpan span)
{
    /* The clock may jump out of the span. A visit can then end at the jump, but not start there. */
    bool ends_at_jump = span.close % USECS_PER_SEC != 0;
    TimestampTz last_start = span.close + ends_at_jump - visit->service;
    if (last_start < Max(span.open, visit->ends.open) || span.open > visit->ends.close)
        return NULL;
    RangeBound lower = {.val = TimestampTzGetDatum(span.open), .inclusive = true, .lower = true};
    RangeBound upper = {.val = TimestampTzGetDatum(last_start),
                        .inclusive = !ends_at_jump || visit->service > 0};
#if PG_VERSION_NUM >= 160000
    RangeType *starts = make_range(visit->range_type, &lower, &upper, false, NULL);
#else
    RangeType *starts = make_range(visit->range_type, &lower, &upper, false);
#endif
    return range_intersect_internal(visit->range_type, starts, visit->during);
}

static MultirangeType *all_starts(const Visit *visit)
{
    RangeType **ranges = palloc(sizeof(RangeType *) * visit->count);
    int count = 0;
    for (int i = 0; i < visit->count;) {
        /* A visit may run from one span into another that touches it. */
        InstantSpan span = visit->open[i++];
        for (; i < visit->count && visit->open[i].open <= span.close + 1; i++)
            span.close = Max(span.close, visit->open[i].close);
        ranges[count] = starts_within(visit, span);
        count += ranges[count] != NULL;
    }
    return make_multirange(TSTZMULTIRANGEOID, visit->range_type, count, ranges);
}

PGDLLEXPORT PG_FUNCTION_INFO_V1(orienteer_hours);
Datum orienteer_hours(PG_FUNCTION_ARGS)
{
    if (PG_ARGISNULL(ARG_HOURS) || PG_ARGISNULL(ARG_DURING))
        PG_RETURN_NULL();
    Visit visit = {.range_type = lookup_type_cache(TSTZRANGEOID, TYPECACHE_RANGE_INFO),
                   .during = PG_GETARG_RANGE_P(ARG_DURING),
                   .service =
                       PG_ARGISNULL(ARG_SERVICE) ? 0 : read_service(PG_GETARG_DATUM(ARG_SERVICE))};
    bool has_instants = read_during(&visit);
    Holidays holidays = PG_ARGISNULL(ARG_HOLIDAYS)
                            ? (Holidays){0}
                            : read_holidays(PG_GETARG_ARRAYTYPE_P(ARG_HOLIDAYS));

    const text *tag = PG_GETARG_TEXT_PP(ARG_HOURS);
    check_length(tag);
    const OpeningHours *hours = read_hours(tag);
    if (!hours) {
        notice_unread(tag);
        PG_RETURN_NULL();
    }
    if (has_instants)
        find_open_spans(&visit, hours, holidays);
    PG_RETURN_MULTIRANGE_P(all_starts(&visit));
}
