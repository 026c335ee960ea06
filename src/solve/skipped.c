#include "solve/skipped.h"

#include "model/evaluate.h"

/* Of a look at a vehicle that needs no route to be evaluated. */
#define GLANCE_TICKS 10

/* Covers the rounding of a sum of two legs. */
#define CHORD_MARGIN (1 - 1e-9)

typedef struct {
    Host *host;
    const Problem *problem;
    Problem on_time;  /* with no limit but on time and travel */
    Problem any_time; /* and with no windows */
    int *twin;        /* of each vehicle: the first that is the same in those problems */
} Inquiry;

static bool same_window(Window a, Window b)
{
    return a.open == b.open && a.close == b.close;
}

static bool are_twins(const Problem *problem, int first, int second)
{
    const Vehicle *a = &problem->vehicles[first], *b = &problem->vehicles[second];
    return a->free_start == b->free_start && a->free_finish == b->free_finish &&
           a->speed == b->speed && a->budget == b->budget && a->max_travel == b->max_travel &&
           same_window(a->shift, b->shift) && same_window(a->break_window, b->break_window) &&
           a->break_length == b->break_length &&
           problem_same_place(problem, 2 * first + START, 2 * second + START) &&
           problem_same_place(problem, 2 * first + FINISH, 2 * second + FINISH);
}

static Inquiry begin_inquiry(Host *host, const Problem *problem)
{
    Inquiry inquiry = {host, problem, *problem,
                       .twin = HOST_NEW(host, int, problem->vehicle_count)};
    inquiry.on_time.demand = NULL;
    inquiry.on_time.skill = NULL;
    inquiry.on_time.planned = NULL;
    Vehicle *vehicles = problem_own_vehicles(host, &inquiry.on_time);
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        vehicles[vehicle].locked_count = 0;
        vehicles[vehicle].max_stops = NO_MAX_STOPS;
        int twin = 0;
        while (twin < vehicle && !are_twins(problem, twin, vehicle))
            twin++;
        inquiry.twin[vehicle] = twin;
        host_work(host, GLANCE_TICKS * (uint64_t)(twin + 1));
    }
    inquiry.any_time = inquiry.on_time;
    inquiry.any_time.window_span = NULL;
    return inquiry;
}

/* Spares most geodesics where most sites are far away. */
static bool is_plainly_too_far(const Problem *problem, int vehicle, int site)
{
    if (problem->space != SPACE_SPHEROID)
        return false;
    double chords = 0;
    for (int end = 2 * vehicle; end <= 2 * vehicle + FINISH; end++)
        chords +=
            problem_is_free(problem, end) ? 0 : problem_chord(problem, end, site) - GEODESIC_SLACK;
    const Vehicle *own = &problem->vehicles[vehicle];
    return CHORD_MARGIN * chords > fmin(own->max_travel, own->speed * vehicle_max_duration(own));
}

static bool serves_alone(Host *host, const Problem *problem, int vehicle, int site)
{
    const int nodes[] = {2 * vehicle + START, site, 2 * vehicle + FINISH};
    return !is_plainly_too_far(problem, vehicle, site) &&
           route_evaluate_quickly(host, problem, (Route){nodes, 3}).valid;
}

static SkipReason obstacle_of(const Inquiry *inquiry, int site, bool *in_time)
{
    const Problem *problem = inquiry->problem;
    bool carried = false, reached = false, open = false;
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        host_work(inquiry->host, GLANCE_TICKS);
        if (inquiry->twin[vehicle] == vehicle) {
            in_time[vehicle] = serves_alone(inquiry->host, &inquiry->on_time, vehicle, site);
            open |= in_time[vehicle];
            reached = reached || open ||
                      (problem->window_span &&
                       serves_alone(inquiry->host, &inquiry->any_time, vehicle, site));
        }
        const Vehicle *own = &problem->vehicles[vehicle];
        bool carries = problem_demand(problem, site, 0) <= own->capacity[0];
        carried |= carries;
        if (carries && in_time[inquiry->twin[vehicle]] && own->max_stops > 0 &&
            problem_allows(problem, vehicle, site))
            return SKIP_NOT_CHOSEN;
    }
    if (problem->vehicle_count == 0 || (carried && open))
        return SKIP_NO_VEHICLE;
    return !carried ? SKIP_TOO_HEAVY : reached ? SKIP_CLOSED : SKIP_OUT_OF_REACH;
}

SkipReason *skipped_obstacles(Host *host, const Problem *problem)
{
    SkipReason *obstacles = HOST_NEW(host, SkipReason, problem->node_count);
    HostMark mark = host_mark(host);
    Inquiry inquiry = begin_inquiry(host, problem);
    bool *in_time = HOST_NEW(host, bool, problem->vehicle_count);
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        obstacles[site] = obstacle_of(&inquiry, site, in_time);
    host_release(host, mark);
    return obstacles;
}

void skipped_reasons(Host *host, const Problem *problem, const Solution *solution,
                     SkipReason *reasons)
{
    bool *served = HOST_NEW(host, bool, problem->group_count);
    for (int i = 0; i < solution->count; i++) {
        int node = solution->nodes[i];
        reasons[node] = SKIP_NONE;
        if (node >= problem_first_site(problem) && problem_group(problem, node) != NO_GROUP)
            served[problem_group(problem, node)] = true;
    }
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        int group = problem_group(problem, site);
        if (reasons[site] != SKIP_NONE && problem->prize[site] == 0)
            reasons[site] = SKIP_NO_PRIZE;
        if (reasons[site] == SKIP_NOT_CHOSEN && group != NO_GROUP && served[group])
            reasons[site] = SKIP_GROUP_SERVED;
        host_work(host, GLANCE_TICKS);
    }
    host_free(host, served);
}
