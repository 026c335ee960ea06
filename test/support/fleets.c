#include "fleets.h"

#include <string.h>

#define EPOCH 1.7e9
#define MAX_SITE_WINDOWS 3
#define SKILLS 3

typedef struct {
    Host *host;
    Random *random;
    FleetShape shape;
    Problem *problem;
    double dawn, day; /* windows and shifts lie in about this stretch of time */
    double visits;    /* about so many fit into a day */
} Maker;

FleetShape random_fleet_shape(Random *random, int sites)
{
    static const Features optional[] = {FEATURE_FREE_START,  FEATURE_FREE_FINISH, FEATURE_SERVICE,
                                        FEATURE_REQUIRED,    FEATURE_SHIFTS,      FEATURE_WINDOWS,
                                        FEATURE_BREAKS,      FEATURE_CAPACITY,    FEATURE_MAX_STOPS,
                                        FEATURE_MAX_TRAVEL,  FEATURE_GROUPS,      FEATURE_SKILLS,
                                        FEATURE_EARLIER_PLAN};
    static const Space spaces[] = {SPACE_FLAT, SPACE_FLAT, SPACE_SPHEROID, SPACE_MATRIX,
                                   SPACE_MATRIX};
    static const int dimensions[] = {1, 2, 2, 3};
    FleetShape shape = {.sites = sites, .vehicles = 1 + random_below(random, 3)};
    int eighths = 1 + random_below(random, 6);
    for (size_t i = 0; i < sizeof optional / sizeof *optional; i++)
        shape.features |= random_below(random, 8) < eighths ? optional[i] : 0;
    shape.space = spaces[random_below(random, 5)];
    shape.dimensions = dimensions[random_below(random, 4)];
    shape.layout = (Layout)random_below(random, 4);
    shape.numbers = (Numbers)random_below(random, 3);
    shape.worth = (Worth)random_below(random, 5);
    shape.dated = random_below(random, 4) == 0;
    shape.varied = random_below(random, 2);
    return shape;
}

FleetShape random_dispatch_shape(Random *random, int sites)
{
    static const Features optional[] = {FEATURE_PROFIT,         FEATURE_SEVERAL_LOADS,
                                        FEATURE_BREAK_ANYWHERE, FEATURE_BREAK_ALWAYS,
                                        FEATURE_MAX_DISTANCE,   FEATURE_OWN_MILEAGE};
    FleetShape shape = random_fleet_shape(random, sites);
    for (size_t i = 0; i < sizeof optional / sizeof *optional; i++)
        shape.features |= random_below(random, 2) ? optional[i] : 0;
    return shape;
}

static double tidy(const Maker *maker, double number)
{
    Numbers numbers = maker->shape.numbers;
    return numbers == NUMBERS_ANY     ? number
           : numbers == NUMBERS_WHOLE ? floor(number)
                                      : floor(number) / 10;
}

/* Lengths and durations are made at one scale, and tenths are a tenth of it. */
static double draw(const Maker *maker, double least, double most)
{
    return tidy(maker, least + (most - least) * random_unit(maker->random));
}

static double draw_instant(const Maker *maker, double least, double most)
{
    return maker->dawn + draw(maker, least * maker->day, most * maker->day);
}

static bool has(const Maker *maker, Features feature)
{
    return maker->shape.features & feature;
}

static bool vehicle_gets(const Maker *maker, Features feature)
{
    return has(maker, feature) && (!maker->shape.varied || random_below(maker->random, 4));
}

static void copy_place(Problem *problem, int target, int source)
{
    if (problem->space == SPACE_MATRIX) {
        problem->vertex[target] = problem->vertex[source];
        return;
    }
    memmove(problem->coordinates + (size_t)target * (size_t)problem->dimensions,
            problem_point(problem, source), (size_t)problem->dimensions * sizeof(double));
    if (problem->lon_lat)
        memmove(problem->lon_lat + 2 * (size_t)target, problem->lon_lat + 2 * (size_t)source,
                2 * sizeof(double));
}

/* Some ways are quick and long, and some are slow and short. */
static void add_mileage(const Maker *maker)
{
    Problem *problem = maker->problem;
    size_t count = (size_t)problem->vertex_count * (size_t)problem->vertex_count;
    double *mileage = HOST_NEW(maker->host, double, count);
    double scale = maker->shape.numbers == NUMBERS_TENTHS ? 10 : 1;
    for (size_t i = 0; i < count; i++)
        mileage[i] =
            tidy(maker, scale * problem->matrix[i] * (0.3 + 1.4 * random_unit(maker->random)));
    problem->mileage = mileage;
}

/* Returns the mean of a few distances. */
static double arrange_places(const Maker *maker)
{
    Problem *problem = maker->problem;
    double sum = 0;
    for (int i = 0; i < 8 && problem->space == SPACE_SPHEROID; i++)
        sum += problem_distance(problem, random_below(maker->random, problem->node_count),
                                random_below(maker->random, problem->node_count));

    for (int i = 0; problem->space == SPACE_FLAT && i < problem->node_count * problem->dimensions;
         i++)
        problem->coordinates[i] = tidy(maker, problem->coordinates[i]);
    if (problem->space == SPACE_MATRIX) {
        size_t count = (size_t)problem->vertex_count * (size_t)problem->vertex_count;
        double *matrix = HOST_NEW(maker->host, double, count);
        for (size_t i = 0; i < count; i++)
            matrix[i] = tidy(maker, problem->matrix[i] * (1 + 0.1 * random_unit(maker->random)));
        problem->matrix = matrix;
    }
    if (problem->space == SPACE_MATRIX && has(maker, FEATURE_OWN_MILEAGE))
        add_mileage(maker);

    for (int number = 0; number < problem->vehicle_count; number++) {
        bool own = number == 0 || (maker->shape.varied && random_below(maker->random, 3));
        if (!own) {
            copy_place(problem, 2 * number, START);
            copy_place(problem, 2 * number + 1, FINISH);
        } else if (random_below(maker->random, 2)) {
            copy_place(problem, 2 * number + 1, 2 * number);
        }
    }
    return problem->space == SPACE_SPHEROID ? fmax(50, sum / 8) : 50;
}

/* A visit costs about as much as a prize is worth, so that some pay and some do not. */
static Costs make_costs(const Maker *maker)
{
    Random *random = maker->random;
    if (random_below(random, 5) == 0)
        return (Costs){.per_travel_time = 1};
    double rate = ldexp(1, ilogb(maker->visits / maker->day));
    if (maker->shape.numbers == NUMBERS_ANY)
        rate *= 0.5 + random_unit(random);
    Costs costs = {.fixed = random_below(random, 2) ? random_below(random, 6) : 0};
    costs.per_distance = rate * random_below(random, 3);
    costs.per_time = rate * random_below(random, 3);
    return costs;
}

static Vehicle make_vehicle(const Maker *maker)
{
    static const double speeds[] = {1, 1, 2, 0.5, 1.3};
    Random *random = maker->random;
    Vehicle vehicle = vehicle_with_budget(INFINITY);
    vehicle.free_start = vehicle_gets(maker, FEATURE_FREE_START);
    vehicle.free_finish = vehicle_gets(maker, FEATURE_FREE_FINISH);
    if (maker->shape.varied)
        vehicle.speed = speeds[random_below(random, maker->shape.numbers == NUMBERS_ANY ? 5 : 4)];
    vehicle.shift.open = maker->dawn;
    if (vehicle_gets(maker, FEATURE_SHIFTS))
        vehicle.shift = (Window){draw_instant(maker, -0.1, 0.3), draw_instant(maker, 0.7, 1.5)};
    if (random_below(random, isinf(vehicle.shift.close) ? 8 : 2))
        vehicle.budget = draw(maker, 0.3 * maker->day, 1.2 * maker->day);
    if (vehicle_gets(maker, FEATURE_CAPACITY))
        vehicle.capacity[0] = draw(maker, 5, 5 + 8 * maker->visits);
    if (vehicle_gets(maker, FEATURE_MAX_STOPS))
        vehicle.max_stops = random_below(random, 2 + (int)(1.5 * maker->visits));
    if (vehicle_gets(maker, FEATURE_MAX_TRAVEL))
        vehicle.max_travel = draw(maker, 0.2 * maker->day, maker->day);
    if (vehicle_gets(maker, FEATURE_BREAKS)) {
        double open = draw_instant(maker, 0.1, 0.6);
        vehicle.break_window =
            (Window){open, open + random_below(random, 3) * draw(maker, 0, 0.15 * maker->day)};
        vehicle.break_length = draw(maker, 0, 0.2 * maker->day);
        vehicle.break_anywhere = vehicle_gets(maker, FEATURE_BREAK_ANYWHERE);
        vehicle.break_always = vehicle_gets(maker, FEATURE_BREAK_ALWAYS);
    }
    for (int kind = 1; kind < maker->problem->load_count; kind++)
        if (vehicle_gets(maker, FEATURE_CAPACITY))
            vehicle.capacity[kind] = draw(maker, 7, 7 + 10 * maker->visits);
    if (vehicle_gets(maker, FEATURE_MAX_DISTANCE))
        vehicle.max_distance = draw(maker, 0.3 * maker->day, 1.2 * maker->day);
    if (has(maker, FEATURE_PROFIT))
        vehicle.costs = make_costs(maker);
    return vehicle;
}

static double make_prize(Random *random, Worth worth)
{
    switch (worth) {
    case WORTH_UNIT:
        return 1;
    case WORTH_WHOLE:
        return random_below(random, 10);
    case WORTH_FRACTIONAL:
        return 10 * random_unit(random);
    case WORTH_TENTHS:
        return 0.1 * (1 + random_below(random, 3));
    default:
        return random_below(random, 4) ? 1 : 1e14;
    }
}

static void add_windows(const Maker *maker)
{
    Problem *problem = maker->problem;
    Random *random = maker->random;
    Window *windows = HOST_NEW(maker->host, Window, MAX_SITE_WINDOWS * problem->node_count);
    problem->windows = windows;
    problem->window_span = HOST_NEW(maker->host, Span, problem->node_count);
    int most = 1 + random_below(random, MAX_SITE_WINDOWS);
    double width = (0.05 + 0.6 * random_unit(random)) * maker->day / most;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        int count = random_below(random, 30) ? 1 + random_below(random, most) : 0;
        Window *own = windows + (size_t)MAX_SITE_WINDOWS * (size_t)site;
        problem->window_span[site] = (Span){MAX_SITE_WINDOWS * site, count};
        for (int i = 0; i < count; i++) {
            own[i].open = i == 0 ? draw_instant(maker, 0, 1.0 / count)
                                 : own[i - 1].close + draw(maker, 1, 1 + maker->day / count);
            own[i].close = own[i].open + (random_below(random, 8) ? draw(maker, 0, 2 * width) : 0);
        }
        if (count > 0 && random_below(random, 6) == 0)
            own[0].open = -INFINITY;
        if (count > 0 && random_below(random, 6) == 0)
            own[count - 1].close = INFINITY;
    }
}

static void add_skills(const Maker *maker)
{
    Problem *problem = maker->problem;
    int words = SKILLS * problem_skill_words(problem);
    uint64_t *skilled = HOST_NEW(maker->host, uint64_t, words);
    for (int row = 0; row < SKILLS; row++)
        for (int number = 0; number < problem->vehicle_count; number++)
            skilled[row * problem_skill_words(problem) + number / 64] |=
                (uint64_t)(random_below(maker->random, 3) > 0) << number % 64;
    problem->skilled = skilled;
    problem->skill = HOST_NEW(maker->host, int, problem->node_count);
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        problem->skill[site] =
            random_below(maker->random, 2) ? ANY_VEHICLE : random_below(maker->random, SKILLS);
}

static void add_earlier_plan(const Maker *maker)
{
    Problem *problem = maker->problem;
    int sites = problem_site_count(problem);
    problem->planned = HOST_NEW(maker->host, Planned, problem->node_count);
    for (int node = 0; node < problem->node_count; node++)
        problem->planned[node].vehicle = NO_VEHICLE;
    for (int number = 0; number < problem->vehicle_count && sites > 0; number++) {
        int rank = 0;
        for (int tries = random_below(maker->random, 2 + (int)maker->visits); tries > 0; tries--) {
            int site = problem_first_site(problem) + random_below(maker->random, sites);
            if (problem->planned[site].vehicle == NO_VEHICLE)
                problem->planned[site] = (Planned){number, rank++};
        }
        problem->vehicles[number].locked_count =
            random_below(maker->random, 1 + (rank < 2 ? rank : 2));
    }
}

/* SQL's reader does this, so that a group stays required when some of its sites are dropped. */
static void require_whole_groups(Problem *problem)
{
    int first = problem_first_site(problem);
    for (int site = first; problem->required && site < problem->node_count; site++)
        for (int other = first;
             problem->required[site] && problem_group(problem, site) != NO_GROUP &&
             other < problem->node_count;
             other++)
            problem->required[other] |= problem->group[other] == problem->group[site];
}

static void fill_sites(const Maker *maker)
{
    Host *host = maker->host;
    Random *random = maker->random;
    Problem *problem = maker->problem;
    int count = problem->node_count;
    int sites = problem_site_count(problem);
    problem->service = has(maker, FEATURE_SERVICE) ? HOST_NEW(host, double, count) : NULL;
    problem->required = has(maker, FEATURE_REQUIRED) ? HOST_NEW(host, bool, count) : NULL;
    int kinds = problem->load_count;
    problem->demand = kinds > 0 ? HOST_NEW(host, double, count *kinds) : NULL;
    int required_sites = has(maker, FEATURE_PROFIT) ? random_below(random, 2 * sites + 1) : 2;
    problem->group = has(maker, FEATURE_GROUPS) ? HOST_NEW(host, int, count) : NULL;
    problem->group_count = problem->group ? 1 + sites / 4 : 0;
    for (int site = problem_first_site(problem); site < count; site++) {
        problem->prize[site] = make_prize(random, maker->shape.worth);
        if (problem->service && random_below(random, 4))
            problem->service[site] = draw(maker, 0, 0.5 * maker->day / maker->visits);
        if (problem->required)
            problem->required[site] = random_below(random, sites + 2) < required_sites;
        for (int kind = 0; kind < kinds; kind++)
            problem->demand[site * kinds + kind] = draw(maker, 0, 10);
        if (problem->group)
            problem->group[site] =
                random_below(random, 2) ? NO_GROUP : random_below(random, problem->group_count);
    }
    if (has(maker, FEATURE_PROFIT))
        require_whole_groups(problem);
    if (has(maker, FEATURE_WINDOWS))
        add_windows(maker);
    if (has(maker, FEATURE_SKILLS))
        add_skills(maker);
    if (has(maker, FEATURE_EARLIER_PLAN))
        add_earlier_plan(maker);
}

Problem *random_fleet(Host *host, Random *random, FleetShape shape)
{
    Problem *problem = random_problem(host, random,
                                      (Shape){.sites = shape.sites,
                                              .space = shape.space,
                                              .dimensions = shape.dimensions,
                                              .paths = shape.vehicles,
                                              .ends = ENDS_FIXED,
                                              .layout = shape.layout});
    problem->is_fleet = true;
    Maker maker = {host, random, shape, problem, .dawn = shape.dated ? EPOCH : 0};
    problem->goal = has(&maker, FEATURE_PROFIT) ? GOAL_PROFIT : GOAL_PRIZE;
    problem->load_count = has(&maker, FEATURE_CAPACITY);
    if (has(&maker, FEATURE_CAPACITY) && has(&maker, FEATURE_SEVERAL_LOADS))
        problem->load_count = random_below(random, 4) ? 2 + random_below(random, 2) : MAX_LOADS;
    maker.visits = 1 + 0.6 * shape.sites / shape.vehicles;
    maker.day = arrange_places(&maker) * (2 + 2 * maker.visits / sqrt(1 + shape.sites));
    for (int number = 0; number < shape.vehicles; number++)
        problem->vehicles[number] =
            number == 0 || shape.varied ? make_vehicle(&maker) : problem->vehicles[0];
    fill_sites(&maker);
    return problem;
}
