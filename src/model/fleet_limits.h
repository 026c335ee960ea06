/* A fleet's limits as proofs must take them: wide enough for all that the evaluator accepts. */
#ifndef ORIENTEERING_MODEL_FLEET_LIMITS_H
#define ORIENTEERING_MODEL_FLEET_LIMITS_H

#include "model/problem.h"

/*
 * Times are added to instants, so their rounding errors grow with the date. This is what that can
 * save a route, beyond the share of its duration that fleet_loosen allows.
 */
double fleet_clock_margin(Host *host, const Problem *problem);

/* An amount that is summed along a route, with its margin for rounding. */
double fleet_loosen(const Problem *problem, double limit);

/* The vehicle with those margins on its budget, its capacity and its range. Instants stay. */
Vehicle fleet_loosen_vehicle(const Problem *problem, const Vehicle *vehicle, double clock_margin);

/* The most time that a route can spend on legs and services, with both margins. */
double fleet_working_time(const Problem *problem, const Vehicle *vehicle, double clock_margin);

#endif
