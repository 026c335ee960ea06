#include "postgres.h"

#include "miscadmin.h"

#include "pg/input/place_notices.h"
#include "pg/quota_paths.h"
#include "pg/results.h"

ArrayInput quota_paths_find(Call *call, Oid type, int32 k, ArrayPositions positions)
{
    if (k < 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("k must be 0 or more, not %d", k));
    call->problem.goal = GOAL_QUOTA;
    call->problem.vehicles->budget = INFINITY;
    call->problem.quota = k;
    ArrayInput input = arrays_read(call, type, positions);
    if (call->problem.vehicle_count > 1)
        call->options.handover_ticks += problem_leg_ticks(&call->problem);
    call_solve(call);
    place_notices(call, &input.format);
    return input;
}

/* Takes the first path off `rest`. */
static Solution next_path(const Problem *problem, Solution *rest)
{
    Solution path = {.nodes = rest->nodes, .count = 2};
    while (path.nodes[path.count - 1] >= problem_first_site(problem))
        path.count++;
    rest->nodes += path.count;
    rest->count -= path.count;
    return path;
}

static double path_length(const Problem *problem, Solution path)
{
    double length = 0;
    for (int i = 1; i < path.count; i++) {
        length += problem_leg(problem, path.nodes[i - 1], path.nodes[i]);
        CHECK_FOR_INTERRUPTS();
    }
    return length;
}

PathRow quota_paths_next_row(Call *call, const ArrayInput *input, Solution *rest)
{
    const Problem *problem = &call->problem;
    const Answer *answer = &call->answer;
    PathRow row = {.values = {[OUT_LOWER_BOUND] = Float8GetDatum(answer->bound),
                              [OUT_STATUS] = result_status(answer->status)},
                   .nulls = {[OUT_LOWER_BOUND] = answer->status == STATUS_INFEASIBLE}};
    if (rest->count == 0) {
        row.nulls[OUT_PATH] = row.nulls[OUT_STOPS] = row.nulls[OUT_LENGTH] = true;
        return row;
    }
    Solution nodes = next_path(problem, rest);
    double length = problem->vehicle_count == 1 ? answer->length : path_length(problem, nodes);
    PathValues path = path_values(call, input, nodes, length);
    row.values[OUT_PATH] = path.line;
    row.values[OUT_STOPS] = path.stops;
    row.values[OUT_LENGTH] = Float8GetDatum(path.length);
    return row;
}
