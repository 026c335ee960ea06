#include "awkward.h"

#include <stdio.h>
#include <string.h>

#include "model/restate.h"
#include "verdict.h"

#define MAX_SITES 8

typedef struct {
    Host *host;
    const uint8_t *bytes;
    size_t size;
    Random random;
    bool tame;
} Source;

static int take(Source *source, int bound)
{
    int spare = random_below(&source->random, 256);
    if (source->size == 0)
        return spare % bound;
    source->size--;
    return *source->bytes++ % bound;
}

/* From 1e-300 to 1e300, or from 1e-3 to 1e3 in a tame call. */
static double take_magnitude(Source *source)
{
    return pow(10, source->tame ? take(source, 7) - 3 : 2.5 * take(source, 241) - 300);
}

typedef enum {
    SPREAD_FEW,      /* ties and duplicates */
    SPREAD_MANY,     /* fractions */
    SPREAD_CLUSTERS, /* a few far apart, with tiny differences */
    SPREAD_WILD,     /* each at a magnitude of its own */
    SPREADS
} Spread;

/* How one kind of number is drawn. */
typedef struct {
    Spread spread;
    double unit, offset, tiny;
} Style;

static Style take_style(Source *source)
{
    Style style = {.spread = (Spread)take(source, SPREADS), .unit = 1};
    if (take(source, 2))
        style.unit = take_magnitude(source);
    if (take(source, 4) == 0)
        style.offset = fmin(ldexp(style.unit, take(source, 56)), 1e300);
    style.tiny = ldexp(1, -take(source, 60));
    return style;
}

/* Finite, and not negative. */
static double take_number(Source *source, const Style *style)
{
    double number = style->spread == SPREAD_MANY ? take(source, 256) / 51.0 : take(source, 4);
    if (style->spread == SPREAD_CLUSTERS)
        number += style->tiny * take(source, 16);
    double unit =
        style->spread == SPREAD_WILD && take(source, 2) ? take_magnitude(source) : style->unit;
    return style->offset + number * unit;
}

static double *take_numbers(Source *source, int count)
{
    Style style = take_style(source);
    double *numbers = HOST_NEW(source->host, double, count);
    for (int i = 0; i < count; i++)
        numbers[i] = take_number(source, &style);
    return numbers;
}

static void close_paths(const Problem *problem, void *rows, size_t row_size)
{
    for (size_t start = 0; start < (size_t)problem_first_site(problem); start += 2)
        memcpy((char *)rows + (start + 1) * row_size, (char *)rows + start * row_size, row_size);
}

static void take_flat(Source *source, Problem *problem, bool closed)
{
    static const int dimensions[] = {2, 2, 2, 1, 3, 5, 9, MAX_DIMENSIONS};
    problem->dimensions = dimensions[take(source, 8)];
    int count = problem->node_count * problem->dimensions;
    problem->coordinates = take_numbers(source, count);
    for (int i = take(source, 2) ? count : 0; i < count; i++)
        problem->coordinates[i] *= take(source, 2) ? 1 : -1;
    if (closed)
        close_paths(problem, problem->coordinates, (size_t)problem->dimensions * sizeof(double));
}

/* Around a pole, the antimeridian or a town, or all over the globe. */
static void take_spheroid(Source *source, Problem *problem, bool closed)
{
    static const double corners[][2] = {{0, 0}, {13.4, 52.5}, {180, -1}, {-180, -90}, {0, 90}};
    const double *corner = corners[take(source, 5)];
    Style style = take_style(source);
    style.offset = 0;
    style.unit = take(source, 2) ? 45 : ldexp(1, -take(source, 50));

    Spheroid *spheroid = HOST_NEW(source->host, Spheroid, 1);
    spheroid_init(spheroid, 6378137, 6356752.314245179);
    problem->spheroid = spheroid;
    problem->dimensions = 3 + (take(source, 4) == 0);
    problem->coordinates = take_numbers(source, problem->node_count * problem->dimensions);
    problem->lon_lat = HOST_NEW(source->host, double, 2 * problem->node_count);
    for (size_t node = 0; node < (size_t)problem->node_count; node++) {
        double *place = problem->lon_lat + 2 * node;
        place[0] = remainder(corner[0] + 2 * take_number(source, &style), 360);
        place[1] = remainder(corner[1] + take_number(source, &style), 180);
        spheroid_embed(spheroid, place, problem->coordinates + node * (size_t)problem->dimensions);
    }
    if (closed) {
        close_paths(problem, problem->coordinates, (size_t)problem->dimensions * sizeof(double));
        close_paths(problem, problem->lon_lat, 2 * sizeof(double));
    }
}

static void take_matrix(Source *source, Problem *problem, bool closed)
{
    int count = problem->vertex_count = problem->node_count;
    int absent = take(source, 4);
    double *matrix = take_numbers(source, count * count);
    problem->matrix = matrix;
    problem->vertex = HOST_NEW(source->host, int, count);
    for (int from = 0; from < count; from++) {
        problem->vertex[from] = take(source, 4) ? from : take(source, count);
        for (int to = 0; to < count; to++)
            if (from == to || take(source, 5) < absent)
                matrix[from * count + to] = from == to ? 0 : INFINITY;
    }
    if (closed)
        close_paths(problem, problem->vertex, sizeof(int));
}

/* What rows of stops may have beyond places and prizes. */
static void take_duties(Source *source, Problem *problem)
{
    if (take(source, 2))
        problem->vehicles->speed = 1.5 * take_magnitude(source);
    if (take(source, 2)) {
        problem->service = take_numbers(source, problem->node_count);
        double leg = problem_leg(problem, problem->node_count - 1, START);
        for (int node = take(source, 2) && leg < 1e300 ? 0 : problem->node_count;
             node < problem->node_count; node++)
            problem->service[node] = leg * take(source, 4) / 7;
    }
    if (take(source, 2)) {
        problem->required = HOST_NEW(source->host, bool, problem->node_count);
        for (int node = 0; node < problem->node_count; node++)
            problem->required[node] = take(source, 5) == 0;
    }
}

/* Mostly the length of some route, met to the last bit, missed by it, or with room to spare. */
static double take_budget(Source *source, const Problem *problem)
{
    int nodes[2 + MAX_SITES] = {START};
    Solution solution = {nodes, 1};
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        if (take(source, 3) || problem_requires(problem, site))
            nodes[solution.count++] = site;
    nodes[solution.count++] = FINISH;
    double length = solution_length(source->host, problem, &solution);
    double budgets[] = {length,       nextafter(length, 0),   length / 2, length * 0.7,
                        length * 0.3, take_magnitude(source), 0,          INFINITY};
    return budgets[take(source, 8)];
}

static void take_prizes(Source *source, Problem *problem, bool closed)
{
    int kind = take(source, 8);
    if (kind >= 4)
        problem->prize = take_numbers(source, problem->node_count);
    double fraction = (1 + take(source, 99)) / 100.0;
    for (int node = 0; node < problem->node_count; node++) {
        if (kind == 1)
            problem->prize[node] *= fraction;
        else if (kind == 2)
            problem->prize[node] = take(source, 12) / 10.0;
        else if ((kind == 3 || kind == 4) && take(source, 4) == 0)
            problem->prize[node] = pow(10, 9 + take(source, 8));
    }
    problem->round_legs = problem->space != SPACE_MATRIX && take(source, 4) == 0;
    if (!problem->round_legs && take(source, 2))
        take_duties(source, problem);
    if (closed) {
        problem->prize[FINISH] = 0;
        if (problem->service)
            problem->service[FINISH] = 0;
    }
}

AwkwardCall awkward_call(Host *host, const uint8_t *bytes, size_t size, uint64_t seed)
{
    static const Method methods[] = {METHOD_AUTO,       METHOD_AUTO,      METHOD_AUTO,
                                     METHOD_AUTO,       METHOD_SEARCH,    METHOD_PTAS,
                                     METHOD_PTAS_ARORA, METHOD_PTAS_EXACT};
    static const Space spaces[] = {SPACE_FLAT, SPACE_FLAT, SPACE_SPHEROID, SPACE_MATRIX};
    static const double deltas[] = {0, 0, 1e-6, 0.1, 0.5, 0.99};
    Source source = {.host = host, .bytes = bytes, .size = size, .random = {seed}};
    AwkwardCall call = {.tame = take(&source, 2)};
    source.tame = call.tame;
    call.options.method = methods[take(&source, 8)];
    call.options.delta = deltas[take(&source, 6)];
    call.options.seed = (uint64_t)take(&source, 256);
    call.options.skip_exact = take(&source, 8) > 0;
    bool paper = call.options.method != METHOD_AUTO && call.options.method != METHOD_SEARCH;

    Problem *problem = &call.problem;
    Ends ends = (Ends)take(&source, 3);
    int sites = take(&source, paper ? MAX_SITES - 1 : MAX_SITES + 1);
    problem_set_vehicles(host, problem, 1, INFINITY);
    problem->vehicles->free_finish = ends == ENDS_FREE;
    problem->space = paper ? SPACE_FLAT : spaces[take(&source, 4)];
    if (problem->space != SPACE_MATRIX && take(&source, 4) == 0) {
        problem->goal = GOAL_QUOTA;
        if (ends != ENDS_FREE)
            problem_set_vehicles(host, problem, 1 + take(&source, sites < 7 ? 3 : 1), INFINITY);
        problem->quota = take(&source, sites + 2);
    }
    problem->node_count = problem_first_site(problem) + sites;
    problem->prize = HOST_NEW(host, double, problem->node_count);
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        problem->prize[site] = 1;

    if (problem->space == SPACE_FLAT)
        take_flat(&source, problem, ends != ENDS_FIXED);
    else if (problem->space == SPACE_SPHEROID)
        take_spheroid(&source, problem, ends != ENDS_FIXED);
    else
        take_matrix(&source, problem, ends != ENDS_FIXED);
    if (problem->goal == GOAL_PRIZE && !paper)
        take_prizes(&source, problem, ends != ENDS_FIXED);
    if (problem->goal == GOAL_PRIZE)
        problem->vehicles->budget = take_budget(&source, problem);
    return call;
}

/*
 * PostGIS takes places some nanometres apart as 0 apart, so that a detour by them is a short cut.
 */
static bool has_blurred_places(const Problem *problem)
{
    for (size_t a = 0; problem->lon_lat && a < (size_t)problem->node_count; a++)
        for (size_t b = 0; b < a; b++) {
            const double *from = problem->lon_lat + 2 * a;
            const double *to = problem->lon_lat + 2 * b;
            double metres = 0;
            geod_inverse(&problem->spheroid->geodesic, from[1], from[0], to[1], to[0], &metres,
                         NULL, NULL);
            if (metres > 0 && metres < GEODESIC_SLACK)
                return true;
        }
    return false;
}

const char *awkward_call_flaw(const AwkwardCall *call)
{
    static char refusal[sizeof((Host){0}).message];
    Host host;
    Answer answer;
    host_open(&host, NULL, SIZE_MAX);
    Fault fault = solve(&host, &call->problem, &call->options, NO_DEADLINE, &answer);
    const char *flaw = NULL;
    if (fault == FAULT_NONE) {
        const Problem *problem = &call->problem;
        Optimum optimum = has_blurred_places(problem)
                              ? (Optimum){0}
                              : brute_force(&restate(&host, problem, 0)->problem);
        flaw = answer_flaw(problem, call->options.delta, &answer, optimum);
    } else if (fault != FAULT_RANGE || call->tame) {
        (void)snprintf(refusal, sizeof refusal, "%s", host.message);
        flaw = refusal;
    }
    host_close(&host);
    return flaw;
}
