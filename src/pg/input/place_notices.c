#include "postgres.h"

#include "miscadmin.h"

#include "pg/input/place_notices.h"
#include "pg/notice.h"
#include "pg/postgis/srid.h"

/* Projections that are made for a country or a continent stay within about 3%. */
#define TOLERATED_STRETCH 1.05

/* A degree is 111,000 metres or 111 kilometres. */
#define SUSPECT_BUDGET_RATIO 100

/* No vehicle on the ground crosses all of its places in so few seconds. */
#define SUSPECT_CROSSING_SECONDS 5

/* Longitudes and latitudes lie far from (0, 0) by this many times their extent. */
#define SUSPECT_OFFSET 3

static void notice_stretch(const Problem *problem, const PointFormat *format)
{
    double stretch = srid_stretch(format->type, format->srid, problem_point(problem, START));
    if (fmax(stretch, 1 / stretch) > TOLERATED_STRETCH && notice_is_due(NOTICE_STRETCH))
        ereport(NOTICE,
                errmsg("SRID %d stretches lengths by a factor of %.2f at the root", format->srid,
                       stretch),
                errdetail("Lengths and the budget are measured on the map, not on the ground."),
                errhint("Use ST_Transform(geom, 4326)::geography, or a local projection."));
}

static bool could_be_degrees(const Problem *problem)
{
    for (int node = 0; node < problem->node_count; node++) {
        const double *point = problem_point(problem, node);
        if (fabs(point[0]) > 180 || fabs(point[1]) > 90)
            return false;
        CHECK_FOR_INTERRUPTS();
    }
    return true;
}

static bool visits_all(const Problem *problem, const Solution *solution)
{
    int unvisited = 0;
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        unvisited += problem->prize[site] > 0;
    for (int i = 0; i < solution->count; i++)
        unvisited -= solution->nodes[i] >= problem_first_site(problem) &&
                     problem->prize[solution->nodes[i]] > 0;
    return unvisited == 0;
}

static double budget_spent(const Call *call)
{
    const Timetable *timetable = &call->answer.timetable;
    double spent = call->answer.length;
    for (int i = 0; i < timetable->count; i++)
        spent += timetable->events[i].waiting_time + timetable->events[i].service_time;
    return spent;
}

static void notice_degrees_without_srid(const Call *call)
{
    const Problem *problem = &call->problem;
    double budget = problem->vehicles->budget, length = budget_spent(call);
    if (length > 0 && isfinite(budget) && budget > SUSPECT_BUDGET_RATIO * length &&
        visits_all(problem, &call->answer.solution) && could_be_degrees(problem) &&
        notice_is_due(NOTICE_DEGREES_WITHOUT_SRID))
        ereport(NOTICE,
                errmsg("the points have no SRID and may be degrees: visiting all of them takes "
                       "%.4g of a budget of %s",
                       length, number_text(budget)),
                errhint("If they are longitude and latitude, cast them to geography for metres."));
}

typedef struct {
    double width;  /* the diagonal of the box around the places */
    double offset; /* of that box from (0, 0) */
    bool has_fractions;
    double longest_service;
} Layout;

static Layout layout_of(const Problem *problem)
{
    Layout layout = {0};
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (int node = 0; node < problem->node_count; node++) {
        const double *point = problem_point(problem, node);
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = fmin(low[axis], point[axis]);
            high[axis] = fmax(high[axis], point[axis]);
            layout.has_fractions |= point[axis] != rint(point[axis]);
        }
        layout.longest_service = fmax(layout.longest_service, problem_service(problem, node));
        CHECK_FOR_INTERRUPTS();
    }
    layout.width = hypot(high[0] - low[0], high[1] - low[1]);
    layout.offset = hypot(high[0] + low[0], high[1] + low[1]) / 2;
    return layout;
}

void place_notice_fleet_in_degrees(const Call *call, const PointFormat *format, bool in_seconds)
{
    const Problem *problem = &call->problem;
    if (format->kind != KIND_GEOMETRY || format->srid != 0 || !could_be_degrees(problem))
        return;
    Layout layout = layout_of(problem);
    double crossing = layout.width / problem->vehicles->speed;
    double duration = vehicle_max_duration(problem->vehicles);
    double other_times = fmax(isfinite(duration) ? duration : 0, layout.longest_service);
    bool is_far_out = layout.offset > SUSPECT_OFFSET * layout.width;
    bool is_suspect =
        in_seconds
            ? crossing < SUSPECT_CROSSING_SECONDS && (layout.has_fractions || is_far_out)
            : SUSPECT_BUDGET_RATIO * crossing < other_times && layout.has_fractions && is_far_out;
    if (is_suspect && crossing > 0 && notice_is_due(NOTICE_DEGREES_WITHOUT_SRID))
        ereport(NOTICE,
                errmsg("the stops have no SRID and may be degrees: crossing all of them takes "
                       "only %.2g%s",
                       crossing, in_seconds ? " seconds" : ""),
                errhint("If they are longitude and latitude, cast them to geography for metres."));
}

/* The root is often among the points, and a visit to it says nothing about their unit. */
static bool lies_at_an_end(const Problem *problem, int node)
{
    return problem_same_place(problem, node, START) || problem_same_place(problem, node, FINISH);
}

/* Only sites that have a prize count. Returns -1 if there is none. */
static int nearest_site(const Problem *problem)
{
    int nearest = -1;
    double least = INFINITY;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        double chord = problem_chord(problem, START, site);
        if (chord < least && problem->prize[site] > 0 && !lies_at_an_end(problem, site)) {
            least = chord;
            nearest = site;
        }
        CHECK_FOR_INTERRUPTS();
    }
    return nearest;
}

static const char *unit_of(const PointFormat *format)
{
    if (format->kind == KIND_GEOGRAPHY)
        return "metres";
    const char *unit = format->kind == KIND_GEOMETRY ? srid_unit(format->type, format->srid) : NULL;
    return unit ? unit : "units";
}

static const char *advice_on_reach(const PointFormat *format)
{
    if (format->kind == KIND_GEOMETRY && format->dimensions == 3 &&
        srid_is_known_lon_lat(format->type, format->srid))
        return "Z counts in the length as if it were degrees. Cast to geography, or drop Z with "
               "ST_Force2D.";
    return "Check that the budget is in that unit, and that x or longitude comes first in the root "
           "and the points alike.";
}

static void notice_none_in_reach(const Call *call, const PointFormat *format)
{
    const Problem *problem = &call->problem;
    const Solution *solution = &call->answer.solution;
    for (int i = 0; i < solution->count; i++)
        if (!lies_at_an_end(problem, solution->nodes[i]))
            return;
    int nearest = nearest_site(problem);
    if (nearest < 0)
        return;
    double there = problem_leg(problem, START, nearest) + problem_service(problem, nearest);
    double ends = problem_service(problem, START) + problem_service(problem, FINISH);
    if (ends + there + problem_leg(problem, nearest, FINISH) > problem_budget(problem) &&
        notice_is_due(NOTICE_NONE_IN_REACH))
        ereport(
            NOTICE,
            errmsg("no point is in reach of a budget of %s: the nearest is %.7g %s from the root",
                   number_text(problem_budget(problem)), problem_distance(problem, START, nearest),
                   unit_of(format)),
            errhint("%s", advice_on_reach(format)));
}

void place_notices(const Call *call, const PointFormat *format)
{
    const Problem *problem = &call->problem;
    if (format->kind == KIND_GEOMETRY)
        notice_stretch(problem, format);
    if (problem->goal != GOAL_PRIZE || call->answer.solution.count == 0)
        return;
    if (format->kind == KIND_GEOMETRY && format->srid == 0)
        notice_degrees_without_srid(call);
    if (!problem->is_fleet && call->answer.status != STATUS_UNPROVEN)
        notice_none_in_reach(call, format);
}
