#include "postgres.h"

#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "pg/fleet/dates.h"

/* No change of the clocks moves them this far. */
#define REACH (2 * USECS_PER_DAY)

static Timestamp wall_time(Instant instant)
{
    if (instant.kind == INSTANT_LOCAL)
        return instant.clock;
    return DatumGetTimestamp(
        DirectFunctionCall1(timestamptz_timestamp, TimestampTzGetDatum(instant.clock)));
}

Timestamp dates_midnight(TimestampTz instant)
{
    return midnight_before(wall_time((Instant){INSTANT_EXACT, .clock = instant}));
}

Period dates_complete(Period period)
{
    if (period.close.kind == INSTANT_TIME) {
        Timestamp open = wall_time(period.open);
        Timestamp close = midnight_before(open) + period.close.clock;
        period.close = (Instant){INSTANT_LOCAL, .clock = close + (close < open) * USECS_PER_DAY};
    } else if (period.open.kind == INSTANT_TIME) {
        Timestamp close = wall_time(period.close);
        Timestamp open = midnight_before(close) + period.open.clock;
        period.open = (Instant){INSTANT_LOCAL, .clock = open - (open > close) * USECS_PER_DAY};
    }
    return period;
}

/* In a long period only the changes near its ends matter, and an end may be infinite. */
static Spans wall_spans(Timestamp open, Timestamp close)
{
    Spans all = {{{DT_NOBEGIN, DT_NOEND}}, 1};
    if (open != DT_NOBEGIN && close != DT_NOEND && close <= open + 2 * REACH) {
        all.count = wall_clock_spans(open, close, all.spans);
        return all;
    }

    /* Each end is taken on its own, and the middle is made to belong to one span. */
    InstantSpan near[WALL_CLOCK_MAX_SPANS];
    if (open != DT_NOBEGIN) {
        int count = wall_clock_spans(open, open + REACH, near);
        all.count = 0;
        for (int i = 0; i < count && near[i].open <= near[0].open + REACH / 2; i++)
            all.spans[all.count++] = near[i];
        all.spans[all.count - 1].close = DT_NOEND;
    }
    if (close != DT_NOEND) {
        int count = wall_clock_spans(close - REACH, close, near), first = 0;
        while (near[first].close < near[count - 1].close - REACH / 2)
            first++;
        all.spans[all.count - 1].close = near[first].close;
        for (int i = first + 1; i < count; i++)
            all.spans[all.count++] = near[i];
    }
    return all;
}

static Timestamp end_of_kind(Instant end, InstantKind kind, Timestamp otherwise)
{
    return end.kind == kind ? end.clock : otherwise;
}

Spans dates_spans(Period period)
{
    Spans kept = {0};
    if ((instant_is_dated(period.open) && period.open.clock == DT_NOEND) ||
        (instant_is_dated(period.close) && period.close.clock == DT_NOBEGIN))
        return kept;
    period = dates_complete(period);
    Spans wall = wall_spans(end_of_kind(period.open, INSTANT_LOCAL, DT_NOBEGIN),
                            end_of_kind(period.close, INSTANT_LOCAL, DT_NOEND));
    TimestampTz open = end_of_kind(period.open, INSTANT_EXACT, DT_NOBEGIN);
    TimestampTz close = end_of_kind(period.close, INSTANT_EXACT, DT_NOEND);
    for (int i = 0; i < wall.count; i++) {
        InstantSpan span = {Max(wall.spans[i].open, open), Min(wall.spans[i].close, close)};
        if (span.open <= span.close)
            kept.spans[kept.count++] = span;
    }
    return kept;
}

TimestampTz dates_first_instant(Instant open)
{
    Spans after = dates_spans((Period){.open = open});
    return after.count > 0 ? after.spans[0].open : DT_NOEND;
}

TimestampTz dates_last_instant(Instant close)
{
    Spans before = dates_spans((Period){.close = close});
    return before.count > 0 ? before.spans[before.count - 1].close : DT_NOBEGIN;
}
