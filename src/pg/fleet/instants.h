/* Instants and windows as the caller's columns state them, before it is known what they mean. */
#ifndef ORIENTEERING_PG_FLEET_INSTANTS_H
#define ORIENTEERING_PG_FLEET_INSTANTS_H

#include "pg/call.h"
#include "pg/input/query.h"

#include "datatype/timestamp.h"

typedef enum {
    INSTANT_NONE,   /* no limit */
    INSTANT_NUMBER, /* a number, or an interval in seconds */
    INSTANT_TIME,   /* a time of day */
    INSTANT_LOCAL,  /* a date and time on the wall clock: a date or a timestamp */
    INSTANT_EXACT   /* a timestamptz */
} InstantKind;

/* Clock times stay whole microseconds, so that they are rounded only once. */
typedef struct {
    InstantKind kind;
    union {
        double number;
        Timestamp clock; /* for a time of day, since midnight */
    };
} Instant;

static inline bool instant_is_dated(Instant instant)
{
    return instant.kind == INSTANT_LOCAL || instant.kind == INSTANT_EXACT;
}

/* Both ends are included. */
typedef struct {
    Instant open, close;
} Period;

/* Whether it is a time of day, and so holds on every day. */
static inline bool period_is_daily(Period period)
{
    InstantKind open = period.open.kind, close = period.close.kind;
    return (open == INSTANT_TIME && (close == INSTANT_TIME || close == INSTANT_NONE)) ||
           (open == INSTANT_NONE && close == INSTANT_TIME);
}

/* A column by its name and its query's. Both are NULL where there is no such column. */
typedef struct {
    const char *column, *query;
} ColumnName;

/* The values above 0 in a column of plain numbers, whose unit may not be the one that is meant. */
typedef struct {
    ColumnName name;
    double least_seconds; /* for durations, a smaller mean is suspect; 0 for instants */
    double largest, sum;
    int count;
} PlainColumn;

/* A stop has four columns of times, and a vehicle has six. */
#define MAX_PLAIN_COLUMNS 10

typedef struct {
    Call *call;

    /* The first column that held each kind of instant. Numbers and dates must not be mixed. */
    ColumnName number, time, dated;
    ColumnName in_seconds; /* the first of any type that makes the second the unit of time */

    /* The earliest and the latest finite instant with a date, give or take the zone's offset. */
    Timestamp first_date, last_date;
    double last_opening; /* among numbers; at least 0 */

    PlainColumn plain[MAX_PLAIN_COLUMNS];
    int plain_count;

    Period *periods; /* those of all stops */
    int period_count, period_capacity;
} Instants;

Instants instants_new(Call *call);

/* Reads the current row. A NULL gives INSTANT_NONE. */
Period instants_read_period(Instants *instants, const UserQuery *query, int open, int close);

/* Both append to `periods`, and return their run of it. A range that is empty has none. */
Span instants_keep(Instants *instants, Period period);
Span instants_read_ranges(Instants *instants, const UserQuery *query, int column);

/*
 * Notes the unit of a duration in the current row. If the column's plain numbers are below
 * `least_seconds` on average, they are probably minutes or hours.
 */
void instants_see_duration(Instants *instants, const UserQuery *query, int column,
                           double least_seconds);

bool instants_same_periods(const Instants *instants, Span first, Span second);

#endif
