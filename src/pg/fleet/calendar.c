#include "postgres.h"

#include "common/int.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "pg/fleet/calendar.h"
#include "pg/fleet/dates.h"

#define DAY ((double)SECS_PER_DAY)
#define UNIX_EPOCH ((Timestamp)(UNIX_EPOCH_JDATE - POSTGRES_EPOCH_JDATE) * USECS_PER_DAY)

/* For how long daily periods are written out beside a shift that has no end and no budget. */
#define OPEN_ENDED_SHIFT (366 * DAY)

/* Within this time a daily break has passed, and every daily period has come round after it. */
#define ALL_HOURS_RECUR (3 * DAY)

/* A shift also touches the days before and after it. */
#define MAX_DAYS (4 * MAX_WINDOWS)

struct Day {
    Timestamp wall;       /* its midnight on the wall clock */
    TimestampTz midnight; /* the instant of that, if the day is regular */
    bool is_regular;      /* the clocks do not change on it or on the next day */
};

static double time_of(const Calendar *calendar, TimestampTz instant)
{
    if (TIMESTAMP_NOT_FINITE(instant))
        return TIMESTAMP_IS_NOEND(instant) ? INFINITY : -INFINITY;
    int64 since = 0;
    if (pg_sub_s64_overflow(instant, calendar->origin, &since))
        return ((double)instant - (double)calendar->origin) / USECS_PER_SEC;
    return (double)since / USECS_PER_SEC;
}

static TimestampTz instant_at(TimestampTz origin, double time)
{
    double since = rint(time * USECS_PER_SEC);
    TimestampTz instant = 0;
    if (!FLOAT8_FITS_IN_INT64(since) || pg_add_s64_overflow(origin, (int64)since, &instant) ||
        !IS_VALID_TIMESTAMP(instant))
        ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE),
                errmsg("a time of %g seconds is out of range for a timestamp", time));
    return instant;
}

double calendar_seconds(const Calendar *calendar, double time)
{
    TimestampTz zero = calendar->is_dated ? UNIX_EPOCH : 0;
    if (calendar->origin == zero)
        return time;

    /* A whole number of microseconds is added exactly, and so is rounded only once. */
    double since = rint(time * USECS_PER_SEC), origin = (double)calendar->origin - (double)zero;
    return since / USECS_PER_SEC == time ? (origin + since) / USECS_PER_SEC
                                         : origin / USECS_PER_SEC + time;
}

TimestampTz calendar_timestamp(const Calendar *calendar, double time)
{
    if (calendar->is_dated)
        return instant_at(calendar->origin, time);
    Timestamp wall = instant_at(calendar->origin + UNIX_EPOCH, time);
    return DatumGetTimestampTz(DirectFunctionCall1(timestamp_timestamptz, TimestampGetDatum(wall)));
}

Calendar calendar_new(const Instants *instants, TimestampTz first_start)
{
    Calendar calendar = {.call = instants->call,
                         .is_dated = instants->dated.column != NULL,
                         .stated_end = -INFINITY};
    bool has_dates = instants->first_date <= instants->last_date;
    if (!instants->number.column)
        calendar.origin = first_start != DT_NOEND ? first_start
                          : has_dates             ? midnight_before(instants->first_date)
                                                  : 0;
    if (has_dates)
        calendar.dates = (Window){time_of(&calendar, instants->first_date),
                                  time_of(&calendar, instants->last_date)};
    else
        calendar.dates.close = instants->last_opening;
    return calendar;
}

static bool period_is_dated(Period period)
{
    return instant_is_dated(period.open) || instant_is_dated(period.close);
}

static bool never_holds(Period period)
{
    return (instant_is_dated(period.open) && period.open.clock == DT_NOEND) ||
           (instant_is_dated(period.close) && period.close.clock == DT_NOBEGIN);
}

TimestampTz calendar_start(Period period)
{
    if (period.open.kind == INSTANT_NONE || period.open.kind == INSTANT_NUMBER ||
        never_holds(period))
        return DT_NOEND;
    return period_is_dated(period) ? dates_first_instant(dates_complete(period).open)
                                   : period.open.clock;
}

static double undated_seconds(Instant instant)
{
    return instant.kind == INSTANT_NUMBER ? instant.number : (double)instant.clock / USECS_PER_SEC;
}

bool calendar_is_reversed(Period period)
{
    Instant open = period.open, close = period.close;
    if (open.kind == INSTANT_NONE || close.kind == INSTANT_NONE ||
        instant_is_dated(open) != instant_is_dated(close))
        return false;
    if (!instant_is_dated(open))
        return undated_seconds(close) < undated_seconds(open);
    return open.kind == close.kind ? close.clock < open.clock
                                   : dates_last_instant(close) < dates_first_instant(open);
}

/* The ends of a daily period, counted from the midnight before it opens. */
static InstantSpan hours_of(Period period)
{
    InstantSpan hours = {period.open.kind == INSTANT_NONE ? 0 : period.open.clock,
                         period.close.kind == INSTANT_NONE ? USECS_PER_DAY : period.close.clock};
    hours.close += hours.close < hours.open ? USECS_PER_DAY : 0;
    return hours;
}

static Period on_day(Timestamp midnight, InstantSpan hours)
{
    return (Period){{INSTANT_LOCAL, .clock = midnight + hours.open},
                    {INSTANT_LOCAL, .clock = midnight + hours.close}};
}

static Window window_of(const Calendar *calendar, InstantSpan span)
{
    return (Window){time_of(calendar, span.open), time_of(calendar, span.close)};
}

static double undated_time(const Calendar *calendar, Instant instant, double if_none)
{
    return instant.kind == INSTANT_NONE     ? if_none
           : instant.kind == INSTANT_NUMBER ? instant.number
                                            : time_of(calendar, instant.clock);
}

Window calendar_window(const Calendar *calendar, Period period)
{
    if (!period_is_dated(period)) {
        if (period.open.kind == INSTANT_TIME && period.close.kind == INSTANT_TIME)
            period.close.clock = hours_of(period).close;
        return (Window){undated_time(calendar, period.open, -INFINITY),
                        undated_time(calendar, period.close, INFINITY)};
    }
    if (never_holds(period))
        return (Window){INFINITY, -INFINITY};

    /* A period that the clocks skip shrinks to the instant at which they jump. */
    period = dates_complete(period);
    TimestampTz open = dates_first_instant(period.open), close = dates_last_instant(period.close);
    return window_of(calendar, (InstantSpan){open, Max(open, close)});
}

static Timestamp midnight_at(const Calendar *calendar, double time)
{
    TimestampTz instant = instant_at(calendar->origin, time);
    return calendar->is_dated ? dates_midnight(instant) : midnight_before(instant);
}

static Window longest_part(const Calendar *calendar, Period period)
{
    Spans parts = dates_spans(period);
    if (parts.count == 0)
        return calendar_window(calendar, period);
    Window longest = window_of(calendar, parts.spans[0]);
    for (int i = 1; i < parts.count; i++) {
        Window part = window_of(calendar, parts.spans[i]);
        longest = part.close - part.open > longest.close - longest.open ? part : longest;
    }
    return longest;
}

Window calendar_break(const Calendar *calendar, Period period, double after)
{
    if (!period_is_daily(period))
        return period_is_dated(period) ? longest_part(calendar, period)
                                       : calendar_window(calendar, period);
    InstantSpan hours = hours_of(period);
    for (Timestamp day = midnight_at(calendar, after) - USECS_PER_DAY;; day += USECS_PER_DAY) {
        Window window =
            calendar->is_dated
                ? longest_part(calendar, on_day(day, hours))
                : window_of(calendar, (InstantSpan){day + hours.open, day + hours.close});
        if (window.close > after)
            return window;
    }
}

/* Joins the window with those that it meets. It is quick if it belongs near the end. */
static void add_window(Call *call, WindowList *list, Window window)
{
    CALL_RESERVE(call, list->items, list->capacity, list->count + 1);
    int after = list->count;
    while (after > 0 && list->items[after - 1].open > window.close)
        after--;
    int first = after;
    for (; first > 0 && list->items[first - 1].close >= window.open; first--)
        window = (Window){fmin(window.open, list->items[first - 1].open),
                          fmax(window.close, list->items[first - 1].close)};
    memmove(list->items + first + 1, list->items + after, (list->count - after) * sizeof(Window));
    list->items[first] = window;
    list->count += first + 1 - after;
}

static double days_for(double duration)
{
    return fmin(duration + ALL_HOURS_RECUR, OPEN_ENDED_SHIFT);
}

double calendar_last_needed(const Calendar *calendar, double start, double duration)
{
    return fmax(start, calendar->dates.close) + days_for(duration);
}

Window calendar_add_shift(Calendar *calendar, Window shift, double budget)
{
    if (isinf(shift.open))
        shift.open = calendar->is_dated ? fmin(calendar->dates.open, shift.close) - days_for(budget)
                                        : time_of(calendar, 0);
    Window working = shift;
    if (isinf(shift.close))
        working.close = calendar_last_needed(calendar, shift.open, budget);
    calendar->stated_end =
        fmax(calendar->stated_end, isinf(shift.close) ? shift.open : shift.close);
    if (working.open <= working.close)
        add_window(calendar->call, &calendar->working, working);
    return shift;
}

static void refuse_windows(int64 stop_id)
{
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("the daily hours of stop %lld make more than the limit of %d windows during the "
                   "shifts",
                   (long long)stop_id, MAX_WINDOWS),
            errhint("Plan fewer days at a time."));
}

static Day day_at(const Calendar *calendar, Timestamp wall)
{
    if (!calendar->is_dated)
        return (Day){wall, wall, true};
    Spans both_days = dates_spans(on_day(wall, (InstantSpan){0, 2 * USECS_PER_DAY}));
    InstantSpan span = both_days.spans[0];
    return (Day){wall, span.open,
                 both_days.count == 1 && span.close - span.open == 2 * USECS_PER_DAY};
}

static void list_days(Calendar *calendar, int64 stop_id)
{
    Timestamp next = DT_NOBEGIN;
    for (int i = 0; i < calendar->working.count; i++) {
        Window working = calendar->working.items[i];
        if (working.close - working.open > MAX_DAYS * DAY)
            refuse_windows(stop_id);
        Timestamp last = midnight_at(calendar, working.close) + USECS_PER_DAY;
        next = Max(next, midnight_at(calendar, working.open) - USECS_PER_DAY);
        for (; next <= last; next += USECS_PER_DAY) {
            if (calendar->day_count == MAX_DAYS)
                refuse_windows(stop_id);
            CALL_RESERVE(calendar->call, calendar->days, calendar->day_capacity,
                         calendar->day_count + 1);
            calendar->days[calendar->day_count++] = day_at(calendar, next);
        }
    }
}

static bool meets_a_shift(const Calendar *calendar, Window window)
{
    const Window *shift = calendar->working.items;
    for (int count = calendar->working.count; count > 1; count -= count / 2)
        shift += shift[count / 2].open <= window.close ? count / 2 : 0;
    return shift->open <= window.close && shift->close >= window.open;
}

static void add_hours(Calendar *calendar, const Day *day, InstantSpan hours)
{
    InstantSpan regular = {day->midnight + hours.open, day->midnight + hours.close};
    Spans parts = day->is_regular ? (Spans){{regular}, 1} : dates_spans(on_day(day->wall, hours));
    for (int i = 0; i < parts.count; i++) {
        Window window = window_of(calendar, parts.spans[i]);
        if (meets_a_shift(calendar, window))
            add_window(calendar->call, &calendar->result, window);
    }
}

static void expand_daily(Calendar *calendar, const Period *periods, int count, int64 stop_id)
{
    WindowList *result = &calendar->result;
    if (calendar->day_count == 0)
        list_days(calendar, stop_id);
    for (int day = 0; day < calendar->day_count && result->count <= MAX_WINDOWS; day++) {
        for (int i = 0; i < count; i++)
            add_hours(calendar, &calendar->days[day], hours_of(periods[i]));
        CHECK_FOR_INTERRUPTS();
    }
    if (result->count > MAX_WINDOWS && result->items[MAX_WINDOWS].open <= calendar->stated_end)
        refuse_windows(stop_id);
    result->count = Min(result->count, MAX_WINDOWS);
}

static void add_once(Calendar *calendar, Period period)
{
    if (period_is_dated(period)) {
        Spans parts = dates_spans(period);
        for (int i = 0; i < parts.count; i++)
            add_window(calendar->call, &calendar->result, window_of(calendar, parts.spans[i]));
        return;
    }
    Window window = calendar_window(calendar, period);
    if (window.open < INFINITY && window.close > -INFINITY)
        add_window(calendar->call, &calendar->result, window);
}

WindowList calendar_expand(Calendar *calendar, const Period *periods, int count, int64 stop_id)
{
    /* With no dates there is no midnight to close a stop that states no closing. */
    bool stays_open = count == 1 && !calendar->is_dated && periods->close.kind == INSTANT_NONE;
    calendar->result.count = 0;
    if (count > 0 && period_is_daily(*periods) && !stays_open)
        expand_daily(calendar, periods, count, stop_id);
    else
        for (int i = 0; i < count; i++)
            add_once(calendar, periods[i]);
    return calendar->result;
}
