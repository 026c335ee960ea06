/* Which moves a step makes, and which sites and routes take part. */
#include "search/fleet/step.h"

/* Most unvisited sites lie far from every route, where a ruin would remove nothing. */
#define UNVISITED_SEED_SHARE 0.1

/*
 * The shares of steps that force a site in and that swap tails or routes. The others remove
 * strings, and so does a step whose move took nothing out. A required site has more claim to be
 * forced in.
 */
#define FORCE_SHARE 0.22
#define FORCE_REQUIRED_SHARE 0.4
#define TAILS_SHARE 0.15
#define ROUTES_SHARE 0.1
#define FORCE_DRAWS 10 /* for a site that is unvisited */

/* Unvisited sites that compete with the removed ones. Fewer miss the better choices. */
#define SEED_RELATED 28

/*
 * What the time of a usual visit is worth, as a share of a usual visit. Time that is saved can buy
 * another visit anywhere on the route, but where there are windows it is mostly spent waiting.
 */
#define TIME_WEIGHT 0.25
#define TIMED_TIME_WEIGHT 0.03

/* Windows that are open for more of a shift cause little waiting, and let runs be turned round. */
#define LOOSE 0.6

/* Time that a full route saves buys nothing, but is still worth enough to keep routes tidy. */
#define MIN_SCARCITY 0.02

/* A full route lacks time too if it has less left than this share of a usual visit. */
#define SPARE_SHARE 0.7

/*
 * Scarcity moves this share of the way at a time, as cheap time makes routes grow until it lacks.
 */
#define SCARCITY_PACE 0.3

/* Enough for a temperature. */
#define SAMPLED_VISITS 200

int step_random_site(const Step *step)
{
    return step->fleet->first_site +
           random_below(step->random, step->fleet->count - step->fleet->first_site);
}

static int random_visit(const Step *step, const SearchRoute *route)
{
    return route->count > 2 ? route->visits[1 + random_below(step->random, route->count - 2)].node
                            : step_random_site(step);
}

static SearchRoute *random_route(const Step *step)
{
    return &step->plan->routes[random_below(step->random, step->fleet->problem->vehicle_count)];
}

int step_random_seed(const Step *step)
{
    int site = step_random_site(step);
    if (plan_serves(step->plan, site) || random_unit(step->random) < UNVISITED_SEED_SHARE)
        return site;
    return random_visit(step, random_route(step));
}

static int ruin(Step *step, int seed)
{
    Random *random = step->random;
    const Plan *plan = step->plan;
    bool wanted = step->fleet->sites[seed].required && !plan_serves(plan, seed);
    double choice = random_unit(random);
    if (choice < (wanted ? FORCE_REQUIRED_SHARE : FORCE_SHARE)) {
        for (int tries = 0; tries < FORCE_DRAWS && plan_serves(plan, seed) && !step->required_only;
             tries++)
            seed = step_random_site(step);
        move_force_in(step, seed);
    } else if (choice < FORCE_SHARE + TAILS_SHARE) {
        move_swap_tails(step, seed);
    } else if (choice > 1 - ROUTES_SHARE) {
        move_swap_routes(step, seed);
    }
    if (step->candidate_count == 0)
        move_remove_strings(step, seed);
    return seed;
}

static void add_unvisited(Step *step, int seed)
{
    if (!plan_serves(step->plan, seed))
        step_add_group(step, seed);
    step_add_related(step, seed, SEED_RELATED);
}

/* Beside the routes that were cut, an unused vehicle may take part, and any for a required site. */
static void open_other_route(Step *step, int seed)
{
    SearchRoute *other = random_route(step);
    if (other->count == 2 || step->fleet->sites[seed].required || step->open_count == 0)
        step_open(step, other);
    for (int i = 0; i < step->open_count; i++)
        if (step->open[i].route->count == 2)
            step_note_gap(step, step->open[i].route, 0);
}

void step_take(Step *step, int seed)
{
    step_begin(step);
    seed = ruin(step, seed);
    add_unvisited(step, seed);
    open_other_route(step, seed);
    move_recreate(step, seed, true);
    if (step->fleet->looseness > LOOSE && step->fleet->symmetric)
        move_two_opt(step);
    host_work(step->fleet->host, 300);
}

static bool lacks_time(const Step *step, const SearchRoute *route)
{
    const Vehicle *vehicle = route->vehicle;
    double spare = fmin(route->max_duration - route_busy(route),
                        (vehicle->max_travel - route->totals.distance) * route->pace);
    bool is_full = route->count - 2 >= vehicle->max_stops ||
                   route->totals.load + step->usual_demand > vehicle->capacity[0];
    return !is_full || spare < SPARE_SHARE * step->usual_time;
}

static void update_scarcity(Step *step)
{
    int used = 0;
    int lacking = 0;
    for (int vehicle = 0; vehicle < step->fleet->problem->vehicle_count; vehicle++) {
        const SearchRoute *route = &step->plan->routes[vehicle];
        used += route->count > 2;
        lacking += route->count > 2 && lacks_time(step, route);
    }
    double share = used > 0 ? fmax((double)lacking / used, MIN_SCARCITY) : 1;
    step->scarcity *= pow(share / step->scarcity, SCARCITY_PACE);
}

void step_calibrate(Step *step)
{
    const Plan *plan = step->plan;
    double time = 0;
    double load = 0;
    double log_worth = 0;
    int legs = 0;
    int sampled = 0;
    int stride = 1 + plan->tally.visits / SAMPLED_VISITS;
    for (int vehicle = 0; vehicle < step->fleet->problem->vehicle_count; vehicle++) {
        const SearchRoute *route = &plan->routes[vehicle];
        if (route->count == 2 || !route_is_valid(route))
            continue;
        time += route_busy(route);
        load += route->vehicle->capacity[0] < INFINITY ? route->totals.load : 0;
        legs += route->count - 1;
        for (int position = 1; position < route->count - 1; position += stride) {
            double worth = step->fleet->sites[route->visits[position].node].worth;
            log_worth += worth > 0 ? log(worth) : 0;
            sampled += worth > 0;
        }
    }
    host_work(step->fleet->host, 20 * (uint64_t)(sampled + step->fleet->problem->vehicle_count));

    /* The geometric mean, which a few huge prizes do not sway. */
    step->usual_worth = sampled > 0 ? exp(log_worth / sampled) : 1;
    step->usual_time = time > 0 ? time / legs : step->usual_time;
    step->usual_demand = legs > 0 ? load / legs : 0;
    update_scarcity(step);
    double looseness = step->fleet->looseness;
    double weight = looseness > LOOSE ? TIME_WEIGHT * looseness * looseness : TIMED_TIME_WEIGHT;
    step->time_weight = weight * step->scarcity * step->usual_worth / step->usual_time;
}
