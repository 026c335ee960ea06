/* The result of orienteer_route. */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "base/decimal.h"
#include "pg/results.h"
#include "pg/route/trip.h"

enum {
    OUT_SEQ,
    OUT_ID,
    OUT_GEOM,
    OUT_COST,
    OUT_AGG_COST,
    OUT_PRIZE,
    OUT_AGG_PRIZE,
    OUT_UPPER_BOUND,
    OUT_STATUS,
    OUT_COUNT
};

Oid trip_begin_rows(FunctionCallInfo fcinfo)
{
    return TupleDescAttr(result_begin_rows(fcinfo), OUT_GEOM)->atttypid;
}

static char *reason_for_no_route(const Trip *trip)
{
    const Problem *problem = &trip->call->problem;
    int unreachable = trip->call->answer.unreachable;
    if (problem_service(problem, START) > problem_budget(problem))
        return psprintf("the service of start stop %lld is over the budget",
                        (long long)trip->stop_of[START]->id);
    if (unreachable < 0 && problem->required)
        return pstrdup("the required stops cannot all be visited within the budget");
    if (unreachable <= FINISH)
        return psprintf("end stop %lld cannot be reached within the budget",
                        (long long)trip->stop_of[FINISH]->id);
    return psprintf("required stop %lld cannot be reached within the budget",
                    (long long)trip->stop_of[unreachable]->id);
}

static void explain_no_route(const Trip *trip)
{
    if (trip->call->answer.status == STATUS_INFEASIBLE)
        ereport(NOTICE, errmsg("no route exists (proven): %s", reason_for_no_route(trip)));
    else
        ereport(NOTICE,
                errmsg("no route to the end through all required stops was found within the "
                       "budget, but it is not proven that none exists"),
                errhint("Allow more time with time_limit."));
}

static void add_rows(Trip *trip)
{
    const Problem *problem = &trip->call->problem;
    const Answer *answer = &trip->call->answer;
    Datum bound = Float8GetDatum(result_totals(trip->call).bound);
    Datum status = result_status(answer->status);
    double agg_cost = 0, agg_prize = 0;
    MemoryContext garbage =
        AllocSetContextCreate(CurrentMemoryContext, "orienteering visit", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(garbage);

    for (int i = 0; i < answer->solution.count - problem_has_free_finish(problem); i++) {
        int node = answer->solution.nodes[i];
        const Stop *stop = trip->stop_of[node];
        double leg = i > 0 ? problem_leg(problem, answer->solution.nodes[i - 1], node) : 0;
        double cost = leg + problem_service(problem, node);
        agg_cost += cost;
        if (answer->has_decimal_times) {
            cost = fmin(decimal_round(cost), answer->length);
            agg_cost = fmin(decimal_round(agg_cost), answer->length);
        }
        agg_prize += problem->prize[node];
        Datum values[OUT_COUNT] = {[OUT_SEQ] = Int32GetDatum(i + 1),
                                   [OUT_ID] = Int64GetDatum(stop->id),
                                   [OUT_GEOM] = stop->has_geom ? stops_geom(&trip->stops, stop) : 0,
                                   [OUT_COST] = Float8GetDatum(cost),
                                   [OUT_AGG_COST] = Float8GetDatum(agg_cost),
                                   [OUT_PRIZE] = Float8GetDatum(problem->prize[node]),
                                   [OUT_AGG_PRIZE] = Float8GetDatum(agg_prize),
                                   [OUT_UPPER_BOUND] = bound,
                                   [OUT_STATUS] = status};
        bool nulls[OUT_COUNT] = {[OUT_GEOM] = !stop->has_geom};
        result_add_row(trip->call->fcinfo, values, nulls);
        MemoryContextReset(garbage);
        CHECK_FOR_INTERRUPTS();
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(garbage);
}

void trip_write_rows(Trip *trip)
{
    if (trip->call->answer.solution.count > 0)
        add_rows(trip);
    else
        explain_no_route(trip);
}
