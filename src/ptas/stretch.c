/*
 * The sweep with capped windows as a large neighbourhood. A nearly straight stretch of the route is
 * replaced by the best one over its own sites and the unvisited ones. Local search is weak just
 * there: a straight path passes many sites for each that it visits, so its legs do not join near
 * neighbours. Stretches overlap, which passes spare length along, and grow once they gain no more.
 */
#include "ptas/ptas.h"

#include "ptas/sweep.h"

#define WINDOW_SITES 6

/* The most length for each unit of distance between the ends. */
#define MOST_WINDING 1.2

/* A stretch has at least this many legs, unless it is a whole path. */
#define FEWEST_LEGS 16
#define FIRST_MOST_LEGS 32

typedef struct {
    Standing *standing;
    double deadline;
    int most_legs;
    bool improved, outgrown; /* in this round; outgrown: some stretch could have been longer */
    bool *visited;
    int *nodes; /* of the stretch's problem */
    Route route;
} Stretches;

/* The place on the route at which the longest stretch from `first` ends; `first` if none does. */
static int find_stretch(Stretches *all, int first)
{
    const Problem *problem = all->standing->problem;
    const int *nodes = all->standing->route.nodes;
    bool from_start = nodes[first] < problem_first_site(problem);
    double length = 0;
    int last = first;
    int at = first;
    while (at - first < all->most_legs && !problem_is_finish(problem, nodes[at])) {
        bool to_finish = problem_is_finish(problem, nodes[++at]);
        length += problem_chord(problem, nodes[at - 1], nodes[at]);
        if ((at - first >= FEWEST_LEGS || (from_start && to_finish)) &&
            !(to_finish && problem->free_finish) &&
            length < MOST_WINDING * problem_chord(problem, nodes[first], nodes[at]))
            last = at;
    }
    host_work(all->standing->host, (uint64_t)(at - first) * (6 + (uint64_t)problem->dimensions));
    all->outgrown |= last - first == all->most_legs;
    return last;
}

static void mark_visits(Stretches *all, bool visited)
{
    const Route *route = &all->standing->route;
    for (int i = 0; i < route->count; i++)
        all->visited[route->nodes[i]] = visited;
    host_work(all->standing->host, 2 * (uint64_t)route->count);
}

/* Appends the unvisited sites in the ellipse around the stretch's ends. Returns the new count. */
static int add_sites_in_reach(Stretches *all, int count, double cost)
{
    const Problem *problem = all->standing->problem;
    double reach = cost * problem->speed;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        if (!all->visited[site] && problem_chord(problem, all->nodes[START], site) +
                                           problem_chord(problem, site, all->nodes[FINISH]) <=
                                       reach)
            all->nodes[count++] = site;
        host_work(all->standing->host, 2 + (uint64_t)problem->dimensions);
    }
    return count;
}

/* Makes the stretch a problem of its own, with the route's slack, and returns its standing. */
static Standing *detach(Stretches *all, int first, int last)
{
    const Standing *whole = all->standing;
    Host *host = whole->host;
    Route stretch = {whole->route.nodes + first, last - first + 1};
    Route *own = &all->route;
    own->count = stretch.count;
    double cost = problem_service(whole->problem, stretch.nodes[0]);
    for (int i = 0; i < stretch.count; i++) {
        own->nodes[i] = i == 0 ? START : i == stretch.count - 1 ? FINISH : i + 1;
        all->nodes[own->nodes[i]] = stretch.nodes[i];
        if (i > 0)
            cost += problem_leg(whole->problem, stretch.nodes[i - 1], stretch.nodes[i]) +
                    problem_service(whole->problem, stretch.nodes[i]);
        host_work(host, problem_leg_ticks(whole->problem));
    }
    bool for_prize = whole->problem->goal == GOAL_PRIZE;
    if (for_prize)
        cost += whole->problem->budget - whole->length;

    Problem *problem = HOST_NEW(host, Problem, 1);
    *problem = problem_subset(host, whole->problem, all->nodes,
                              add_sites_in_reach(all, stretch.count, cost));
    problem->path_count = 1;
    problem->free_finish = false;
    if (for_prize)
        problem->budget = cost;
    else
        problem->quota += route_prize(problem, own) - whole->prize;
    Standing *standing = standing_new(host, problem, 0);
    standing_offer(standing, own);
    return standing;
}

static void splice(Stretches *all, int first, int last, const Route *stretch)
{
    const Route *old = &all->standing->route;
    Route *route = &all->route;
    route->count = 0;
    for (int i = 0; i < first; i++)
        route->nodes[route->count++] = old->nodes[i];
    for (int i = 0; i < stretch->count; i++)
        route->nodes[route->count++] = all->nodes[stretch->nodes[i]];
    for (int i = last + 1; i < old->count; i++)
        route->nodes[route->count++] = old->nodes[i];
    mark_visits(all, false);
    all->improved |= standing_offer(all->standing, route);
    mark_visits(all, true);
}

static void sweep_stretch(Stretches *all, int first, int last)
{
    Host *host = all->standing->host;
    HostMark mark = host_mark(host);
    Standing *stretch = detach(all, first, last);
    double prize = stretch->prize;
    double length = stretch->length;
    SweepPlan plan = {.exact_sites = WINDOW_SITES, .deadline = all->deadline};
    sweep_run(stretch, pieces_of_problem(host, stretch->problem), &plan);
    if (stretch->found && (stretch->prize != prize || stretch->length != length))
        splice(all, first, last, &stretch->route);
    host_release(host, mark);
}

static void sweep_round(Stretches *all)
{
    const Standing *standing = all->standing;
    all->improved = all->outgrown = false;
    for (int first = 0; first < standing->route.count;) {
        if (host_now(standing->host) >= all->deadline)
            return;
        int last = find_stretch(all, first);
        int end = standing->route.nodes[last];
        if (last > first)
            sweep_stretch(all, first, last);

        /* On by half a stretch, or to the next path if the stretch has finished this one. */
        int next = first + 1 + (last - first) / 2;
        bool finished = problem_is_finish(standing->problem, end);
        while (!problem_is_finish(standing->problem, standing->route.nodes[first++]) &&
               (finished || first < next))
            ;
    }
}

void ptas_improve_stretches(Standing *standing, double deadline)
{
    Host *host = standing->host;
    const Problem *problem = standing->problem;
    if (!standing->found || !problem_is_metric(problem) ||
        (problem->goal == GOAL_PRIZE && isinf(problem->budget)))
        return;
    HostMark mark = host_mark(host);
    Stretches all = {.standing = standing,
                     .deadline = deadline,
                     .most_legs = FIRST_MOST_LEGS,
                     .visited = HOST_NEW(host, bool, problem->node_count),
                     .nodes = HOST_NEW(host, int, problem->node_count),
                     .route = route_new(host, problem)};
    mark_visits(&all, true);
    do {
        sweep_round(&all);
        all.most_legs *= all.improved ? 1 : 2;
    } while (all.improved || all.outgrown);
    host_release(host, mark);
}
