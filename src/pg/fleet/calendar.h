/*
 * Turns periods into windows on the problem's clock, which counts seconds from `origin`.
 *
 * Where something has a date, the wall clock is that of the TimeZone setting, and a window holds
 * exactly the instants at which that clock shows a time within it. Otherwise all days are alike,
 * and day 0 begins at timestamp 0.
 */
#ifndef ORIENTEERING_PG_FLEET_CALENDAR_H
#define ORIENTEERING_PG_FLEET_CALENDAR_H

#include "pg/fleet/instants.h"

typedef struct Day Day;

/* Windows that rise and do not overlap. */
typedef struct {
    Window *items;
    int count, capacity;
} WindowList;

typedef struct {
    Call *call;
    bool is_dated;
    TimestampTz origin; /* 0 if any instant is a number */
    Window dates; /* from the first dated instant to the last, or from 0 to the last opening */

    /* When some vehicle may be out. Daily periods are written out for the days that these touch. */
    WindowList working;
    double stated_end; /* later days are there only because a shift has no end */
    Day *days;         /* none until they are needed */
    int day_count, day_capacity;

    WindowList result; /* of the last calendar_expand */
} Calendar;

/* `first_start` is what calendar_start gives for the earliest shift. */
Calendar calendar_new(const Instants *instants, TimestampTz first_start);

/* When a period opens, as a timestamp. DT_NOEND if it states no opening by the clock. */
TimestampTz calendar_start(Period period);

/* Whether both ends can be compared, and the closing comes before the opening. */
bool calendar_is_reversed(Period period);

/*
 * From the first instant to the last of a period that holds once. A time of day takes its date from
 * the other end, or is on day 0.
 */
Window calendar_window(const Calendar *calendar, Period period);

/*
 * The window of a break. A daily one is the first that closes later than `after`. If a change of
 * the clocks cuts it in two, this is the longer part.
 */
Window calendar_break(const Calendar *calendar, Period period, double after);

/* In an endless shift from `start`, no route of this duration has a reason to end any later. */
double calendar_last_needed(const Calendar *calendar, double start, double duration);

/* Call it for each vehicle before calendar_expand. Returns the shift with a finite start. */
Window calendar_add_shift(Calendar *calendar, Window shift, double budget);

/* The windows of a stop's rising periods. They last until the next call with this calendar. */
WindowList calendar_expand(Calendar *calendar, const Period *periods, int count, int64 stop_id);

/* A time of the problem as the result shows it: in seconds since 1970, or since day 0 began. */
double calendar_seconds(const Calendar *calendar, double time);

/* The same as a timestamp. Where nothing has a date, day 0 is 1970-01-01. */
TimestampTz calendar_timestamp(const Calendar *calendar, double time);

#endif
