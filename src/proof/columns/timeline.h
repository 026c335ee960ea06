/*
 * The time that labels carry, in whole units, with its windows and break. All rounding only
 * admits more routes. Sites are numbered from 0.
 */
#ifndef ORIENTEERING_PROOF_COLUMNS_TIMELINE_H
#define ORIENTEERING_PROOF_COLUMNS_TIMELINE_H

#include "model/problem.h"

/* A route departs at 0 or later and ends by HORIZON. Several such times still add up in an int. */
#define HORIZON_BITS 28
#define HORIZON (1 << HORIZON_BITS)
#define NEVER (HORIZON + 1)

typedef struct {
    int open, close;
} Slot;

/* A route's state is its site, plus the number of sites while its break is still due. */
typedef struct {
    Window departures; /* of the routes that it is for, on the caller's clock */
    double units_per_distance;
    int *service;
    Span *span; /* of each site's `slots`, which are its windows */
    Slot *slots;
    Slot *hours;    /* of each state: from the first start of service to the last of any use */
    int busy_until; /* the horizon, or if the day has no end, the last time that any window names */

    bool has_break;
    Slot break_slot;
    int break_length;
    int rested_start; /* the first departure with no break still due */
} Timeline;

static inline int timeline_travel(const Timeline *timeline, double distance)
{
    double units = distance * timeline->units_per_distance;
    return units <= HORIZON ? (int)units : NEVER;
}

/* When service can start. The arrival is not after the site's hours. */
static inline int timeline_service_start(const Timeline *timeline, int site, int arrival)
{
    const Slot *slot = timeline->slots + timeline->span[site].first;
    while (slot->close < arrival)
        slot++;
    return arrival > slot->open ? arrival : slot->open;
}

/* When a break ends that is taken as soon as may be after `now`. */
static inline int timeline_after_break(const Timeline *timeline, int now)
{
    Slot slot = timeline->break_slot;
    return now > slot.close ? NEVER : (now > slot.open ? now : slot.open) + timeline->break_length;
}

/* Whether a route that is done at its last site at `now` can end in time. */
static inline bool timeline_can_end(const Timeline *timeline, int now, bool is_due, double last_leg)
{
    int travel = timeline_travel(timeline, last_leg);
    if (is_due && now + travel > timeline->break_slot.close)
        now = timeline_after_break(timeline, now);
    return now + travel <= HORIZON;
}

#endif
