#include "postgres.h"

#include "miscadmin.h"

#include "pg/input/matrix_notices.h"

typedef struct {
    int count;
    const Stop *first; /* by id */
} Tally;

/* Terminals may share a stop, or hold a copy of another node's place. */
static bool repeats_a_stop(const Problem *problem, const Stop *const *stop_of, int node)
{
    if (node >= problem_first_site(problem))
        return false;
    for (int other = 0; other < node; other++)
        if (stop_of[other] == stop_of[node] && !problem_is_free(problem, other))
            return true;
    return problem_is_free(problem, node);
}

static void count_stop(Tally *tally, const Stop *stop)
{
    if (tally->count++ == 0 || stop->id < tally->first->id)
        tally->first = stop;
}

static void notice_strays(const Problem *problem, const Stop *const *stop_of, const bool *listed)
{
    Tally unsnapped = {0}, missing = {0};
    for (int node = 0; node < problem->node_count; node++) {
        CHECK_FOR_INTERRUPTS();
        if (repeats_a_stop(problem, stop_of, node))
            continue;
        if (stop_of[node]->vid_is_null)
            count_stop(&unsnapped, stop_of[node]);
        if (!listed[problem->vertex[node]] && problem->vertex_count > 1)
            count_stop(&missing, stop_of[node]);
    }
    if (unsnapped.count > 0 && notice_is_due(NOTICE_NULL_VID))
        ereport(WARNING,
                errmsg("vid of stop %lld is NULL, so the stop is put on the vertex with its id",
                       (long long)unsnapped.first->id),
                unsnapped.count > 1 ? errdetail("That is so of %d stops.", unsnapped.count) : 0,
                errhint("Leave such stops out with WHERE vid IS NOT NULL, or write "
                        "coalesce(vid, id) AS vid if that is meant."));
    if (missing.count > 0 && notice_is_due(NOTICE_NOT_IN_MATRIX))
        ereport(NOTICE,
                errmsg_plural("%d stop is not in costs_sql: stop %lld, on vertex %lld",
                              "%d stops are not in costs_sql, such as stop %lld, on vertex %lld",
                              missing.count, missing.count, (long long)missing.first->id,
                              (long long)missing.first->vid),
                errhint("start_vid and end_vid must match the stops' vid, or their id if there is "
                        "no such column. Select the matrix's own numbers AS vid in stops_sql."));
}

static bool has_leg(const Problem *problem, int from, int to)
{
    return from != to && isfinite(problem->matrix[(size_t)from * problem->vertex_count + to]);
}

/* The search is breadth first, so on a complete matrix it ends at the first vertex. */
static bool lies_on_a_cycle(Call *call, int home)
{
    const Problem *problem = &call->problem;
    int *queue = CALL_NEW(call, int, problem->vertex_count);
    bool *reached = CALL_NEW(call, bool, problem->vertex_count);
    int queued = 0;
    bool found = false;
    queue[queued++] = home;
    reached[home] = true;
    for (int head = 0; head < queued && !found; head++) {
        for (int to = 0; to < problem->vertex_count && !found; to++) {
            if (reached[to] || !has_leg(problem, queue[head], to))
                continue;
            reached[to] = true;
            queue[queued++] = to;
            found = has_leg(problem, to, home);
        }
        CHECK_FOR_INTERRUPTS();
    }
    call_free(call, reached);
    call_free(call, queue);
    return found;
}

static void notice_no_way_back(Call *call, const Stop *const *stop_of, const bool *listed)
{
    const Problem *problem = &call->problem;
    for (int start = START; start < problem_first_site(problem); start += 2) {
        int home = problem->vertex[start];
        bool round_trip = !problem_is_free(problem, start) &&
                          !problem_is_free(problem, start + 1) &&
                          problem->vertex[start + 1] == home;
        if (!round_trip || !listed[home] || lies_on_a_cycle(call, home))
            continue;
        if (notice_is_due(NOTICE_NO_WAY_BACK))
            ereport(NOTICE,
                    errmsg("no leg of costs_sql leads back to stop %lld from any stop that it can "
                           "reach",
                           (long long)stop_of[start]->id),
                    errhint("The matrix is directed. If it lists each pair once, add the other "
                            "direction with UNION ALL SELECT end_vid, start_vid, agg_cost."));
        return;
    }
}

void matrix_notices(Call *call, const Stop *const *stop_of, const bool *listed)
{
    notice_strays(&call->problem, stop_of, listed);
    if (call->problem.vertex_count > 1)
        notice_no_way_back(call, stop_of, listed);
}
