/*
 * The required sites are inserted one by one, each where it adds the least travel. The first that
 * has no room shows the conflict. The same is then done with each limit lifted in turn, and a limit
 * is a cause if all the sites then fit.
 */
#include "solve/conflict.h"

#include <string.h>

#include "model/evaluate.h"
#include "model/features.h"
#include "model/restate.h"

/* The work that each attempt may take. */
#define MAX_TICKS 5000000

#define ALL_FIT (-1)
#define GAVE_UP (-2)

typedef struct {
    Host *host;
    const Problem *problem;
    uint64_t last_tick;
    Solution plan;
    int *trial;
    bool *is_served; /* each node, and then each group */
} Attempt;

static Problem without(Host *host, const Problem *problem, Limit limit)
{
    static const Features features[LIMIT_COUNT] = {[LIMIT_WINDOWS] = FEATURE_WINDOWS,
                                                   [LIMIT_CAPACITY] = FEATURE_CAPACITY,
                                                   [LIMIT_BREAK] = FEATURE_BREAKS,
                                                   [LIMIT_MAX_TRAVEL] = FEATURE_MAX_TRAVEL,
                                                   [LIMIT_MAX_DISTANCE] = FEATURE_MAX_DISTANCE,
                                                   [LIMIT_MAX_STOPS] = FEATURE_MAX_STOPS,
                                                   [LIMIT_SKILLS] = FEATURE_SKILLS,
                                                   [LIMIT_LOCKS] = FEATURE_EARLIER_PLAN};
    Problem relaxed = problem_keep_only(host, problem, ~features[limit]);
    for (int i = 0; i < problem->vehicle_count; i++) {
        if (limit == LIMIT_BUDGET)
            relaxed.vehicles[i].budget = INFINITY;
        if (limit == LIMIT_SHIFT_END)
            relaxed.vehicles[i].shift.close = INFINITY;
    }
    return relaxed;
}

static bool *served_flag(const Attempt *attempt, int site)
{
    int group = problem_group(attempt->problem, site);
    return &attempt->is_served[group == NO_GROUP ? site : attempt->problem->node_count + group];
}

static void begin_with_locked_visits(Attempt *attempt)
{
    const Problem *problem = attempt->problem;
    Solution *plan = &attempt->plan;
    int *first_visit = attempt->trial;
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        plan->nodes[plan->count++] = 2 * vehicle + START;
        first_visit[vehicle] = plan->count;
        plan->count += problem->vehicles[vehicle].locked_count;
        plan->nodes[plan->count++] = 2 * vehicle + FINISH;
    }
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        if (!problem_is_locked(problem, site))
            continue;
        Planned planned = problem->planned[site];
        plan->nodes[first_visit[planned.vehicle] + planned.rank] = site;
        *served_flag(attempt, site) = true;
    }
}

static bool is_out_of_work(const Attempt *attempt)
{
    return attempt->host->ticks > attempt->last_tick;
}

/* The position in the plan before which the site adds the least travel, or 0 if it fits nowhere. */
static int best_position(const Attempt *attempt, int site)
{
    const Problem *problem = attempt->problem;
    int best = 0;
    double least = INFINITY;
    for (int first = 0; first < attempt->plan.count;) {
        Route route = solution_route_at(problem, &attempt->plan, first);
        double length = route_evaluate_quickly(attempt->host, problem, route).length;
        memcpy(attempt->trial + 1, route.nodes, (size_t)route.count * sizeof(int));
        for (int position = 1; position < route.count && !is_out_of_work(attempt); position++) {
            attempt->trial[position - 1] = route.nodes[position - 1];
            attempt->trial[position] = site;
            Evaluation with = route_evaluate_quickly(attempt->host, problem,
                                                     (Route){attempt->trial, route.count + 1});
            if (with.valid && with.length - length < least) {
                least = with.length - length;
                best = first + position;
            }
        }
        first += route.count;
    }
    return best;
}

static void insert(Attempt *attempt, int site)
{
    Solution *plan = &attempt->plan;
    int position = best_position(attempt, site);
    if (position == 0)
        return;
    memmove(plan->nodes + position + 1, plan->nodes + position,
            (size_t)(plan->count++ - position) * sizeof(int));
    plan->nodes[position] = site;
    *served_flag(attempt, site) = true;
}

/* Returns a required site that is left out, ALL_FIT or GAVE_UP. */
static int insert_required(Attempt *attempt)
{
    const Problem *problem = attempt->problem;
    begin_with_locked_visits(attempt);
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        if (!problem_requires(problem, site) || *served_flag(attempt, site))
            continue;
        insert(attempt, site);
        if (is_out_of_work(attempt))
            return GAVE_UP;
        if (!*served_flag(attempt, site) && problem_group(problem, site) == NO_GROUP)
            return site;
    }
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        if (problem_requires(problem, site) && !*served_flag(attempt, site))
            return site;
    return ALL_FIT;
}

static Attempt begin_attempt(Host *host, const Problem *problem)
{
    return (Attempt){host,
                     problem,
                     host->ticks + MAX_TICKS,
                     solution_new(host, problem),
                     HOST_NEW(host, int, problem->node_count + 1),
                     HOST_NEW(host, bool, problem->node_count + problem->group_count)};
}

Conflict conflict_find(Host *host, const Problem *given)
{
    const Problem *problem = &restate(host, given, 0)->problem;
    HostMark mark = host_mark(host);
    Attempt attempt = begin_attempt(host, problem);
    int site = insert_required(&attempt);
    Conflict conflict = {.site = site < 0 ? -1 : site};
    for (int i = 0; i < attempt.plan.count; i++) {
        int node = attempt.plan.nodes[i];
        if (node >= problem_first_site(problem) && conflict.rival_count++ < MAX_RIVALS)
            conflict.rivals[conflict.rival_count - 1] = node;
    }
    host_release(host, mark);

    for (Limit limit = 0; site >= 0 && limit < LIMIT_COUNT; limit++) {
        Problem relaxed = without(host, problem, limit);
        attempt = begin_attempt(host, &relaxed);
        conflict.is_cause[limit] = insert_required(&attempt) == ALL_FIT;
        host_release(host, mark);
    }
    return conflict;
}

bool conflict_is_with_break(Host *host, const Problem *given, int site)
{
    const Problem *problem = &restate(host, given, 0)->problem;
    HostMark mark = host_mark(host);
    Problem relaxed = problem_keep_only(host, problem, ~(FEATURE_BREAKS | FEATURE_EARLIER_PLAN));
    bool fits = false;
    for (int vehicle = 0; vehicle < problem->vehicle_count && !fits; vehicle++) {
        const int nodes[] = {2 * vehicle + START, site, 2 * vehicle + FINISH};
        fits = route_evaluate_quickly(host, &relaxed, (Route){nodes, 3}).valid;
    }
    host_release(host, mark);
    return fits;
}
