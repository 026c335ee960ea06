/* What one vehicle may do, and what it costs. One person's five days are five vehicles. */
#ifndef ORIENTEERING_MODEL_VEHICLE_H
#define ORIENTEERING_MODEL_VEHICLE_H

#include <limits.h>
#include <math.h>
#include <stdbool.h>

/* The instants from `open` to `close`, both included. Either may be infinite. */
typedef struct {
    double open, close;
} Window;

#define NO_MAX_STOPS INT_MAX

/* An amount of each kind of load, such as weight and volume. */
#define MAX_LOADS 8
typedef double Loads[MAX_LOADS];

/* What a vehicle costs if it is used. None is negative, and all are 0 unless the goal is profit. */
typedef struct {
    double fixed;
    double per_distance;    /* for each unit of problem_mileage */
    double per_time;        /* from departure to return, with waiting, service and break */
    double per_travel_time; /* 1 if the caller names no cost, and otherwise 0 */
} Costs;

/*
 * The fields of a vehicle, each with the feature that it belongs to (see features.h). Vehicles are
 * compared and stripped of features through this list, so a new field cannot be missed.
 *
 * One break starts within `break_window`, at the vehicle's start or after a visit. A route that
 * ends by the window's close, or departs no earlier, needs none. So an infinite close is no break.
 */
#define VEHICLE_FIELDS(X)                                                                          \
    /* A leg to or from a free terminal costs 0. Its place is a copy of another node's. */         \
    X(bool, free_start, FEATURE_FREE_START)                                                        \
    X(bool, free_finish, FEATURE_FREE_FINISH)                                                      \
    /* A leg takes its problem_distance divided by this. */                                        \
    X(double, speed, FEATURES_NONE)                                                                \
    /* The most time from departure to return. */                                                  \
    X(double, budget, FEATURES_NONE)                                                               \
    /* The earliest departure, which is finite, and the latest return. */                          \
    X(Window, shift, FEATURE_SHIFTS)                                                               \
    X(Loads, capacity, FEATURE_CAPACITY)                                                           \
    /* Limits on the sums of problem_distance and of problem_mileage. */                           \
    X(double, max_travel, FEATURE_MAX_TRAVEL)                                                      \
    X(double, max_distance, FEATURE_MAX_DISTANCE)                                                  \
    X(int, max_stops, FEATURE_MAX_STOPS)                                                           \
    X(Window, break_window, FEATURE_BREAKS)                                                        \
    X(double, break_length, FEATURE_BREAKS)                                                        \
    /* The break may also be taken anywhere along a leg, up to its very end. */                    \
    X(bool, break_anywhere, FEATURE_BREAK_ANYWHERE)                                                \
    /* A route needs its break, however early it ends or late it departs. */                       \
    X(bool, break_always, FEATURE_BREAK_ALWAYS)                                                    \
    X(Costs, costs, FEATURE_PROFIT)                                                                \
    /* The route begins with so many sites of the earlier plan. */                                 \
    X(int, locked_count, FEATURE_EARLIER_PLAN)

typedef struct {
#define DECLARE_FIELD(type, name, feature) type name;
    VEHICLE_FIELDS(DECLARE_FIELD)
#undef DECLARE_FIELD
} Vehicle;

/* Fixed ends, a speed of 1, no costs and no limit but the budget, which may be infinite. */
static inline Vehicle vehicle_with_budget(double budget)
{
    Vehicle vehicle = {.speed = 1,
                       .budget = budget,
                       .shift = {0, INFINITY},
                       .max_travel = INFINITY,
                       .max_distance = INFINITY,
                       .max_stops = NO_MAX_STOPS,
                       .break_window = {-INFINITY, INFINITY}};
    for (int kind = 0; kind < MAX_LOADS; kind++)
        vehicle.capacity[kind] = INFINITY;
    return vehicle;
}

static inline bool vehicle_has_break(const Vehicle *vehicle)
{
    return vehicle->break_window.close < INFINITY;
}

/* Whether a route that ends early enough, or departs late enough, can do without the break. */
static inline bool vehicle_may_skip_break(const Vehicle *vehicle)
{
    return !vehicle->break_always || !vehicle_has_break(vehicle);
}

/* No route of the vehicle lasts longer, but for rounding. */
static inline double vehicle_max_duration(const Vehicle *vehicle)
{
    return fmin(vehicle->budget, vehicle->shift.close - vehicle->shift.open);
}

/* The cost of a part of a route, without the fixed cost. All three amounts are finite. */
static inline double vehicle_running_cost(const Vehicle *vehicle, double mileage,
                                          double travel_time, double duration)
{
    const Costs *costs = &vehicle->costs;
    return costs->per_distance * mileage + costs->per_travel_time * travel_time +
           costs->per_time * duration;
}

#endif
