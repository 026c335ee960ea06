/* Travel along the streets of edges_sql. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"

#include "pg/fleet/fleet.h"
#include "pg/streets.h"

static Label name_node(const void *context, int node)
{
    const FleetStop *const *stop_of = context;
    return (Label){"geom", LABEL_COLUMN, stop_of[node] ? stop_of[node]->base.id : 0, "stop"};
}

/* The nodes in the order that the problem will have, but with the stops that prove too far. */
static FleetStop **list_nodes(Fleet *fleet, Problem *problem)
{
    Call *call = fleet->call;
    *problem = (Problem){.vehicle_count = fleet->vehicle_count};
    problem->vehicles = CALL_NEW(call, Vehicle, fleet->vehicle_count);
    FleetStop **stop_of =
        CALL_NEW(call, FleetStop *, problem_first_site(problem) + fleet->stops.count);
    for (int i = 0; i < fleet->vehicle_count; i++) {
        problem->vehicles[i] = fleet_vehicle(fleet, i)->limits;
        for (int end = START; end <= FINISH; end++)
            stop_of[problem->node_count++] = fleet_vehicle(fleet, i)->end[end];
    }
    for (int i = 0; i < fleet->stops.count; i++) {
        FleetStop *stop = fleet_stop(fleet, i);
        if (stop->has_place && !stop->is_depot)
            stop_of[problem->node_count++] = stop;
        CHECK_FOR_INTERRUPTS();
    }
    return stop_of;
}

static void locate(Fleet *fleet)
{
    Call *call = fleet->call;
    if (fleet->vehicle_count == 0 || fleet->stops.format.dimensions == 0)
        return;
    Problem problem;
    FleetStop **stop_of = list_nodes(fleet, &problem);
    double *points = call_alloc(call, problem.node_count, sizeof(double[2]));
    for (int node = 0; node < problem.node_count; node++) {
        if (stop_of[node])
            memcpy(points + 2 * (size_t)node, stop_of[node]->base.place, sizeof(double[2]));
        CHECK_FOR_INTERRUPTS();
    }

    StreetCall *own = fleet->travel_state = CALL_NEW(call, StreetCall, 1);
    *own = (StreetCall){call,
                        fleet->travel_sql,
                        fleet->stops.geometry_type,
                        &fleet->stops.format,
                        fleet->snap_within,
                        name_node,
                        .context = stop_of,
                        .costs_are_seconds = fleet_costs_are_seconds(fleet),
                        .needs_lengths = fleet->needs_distances};
    street_call_snap(own, &problem, points);

    int kept = problem_first_site(&problem);
    for (int site = kept; site < problem.node_count; site++) {
        stop_of[site]->has_place = own->places[site].edge != NO_EDGE;
        if (stop_of[site]->has_place)
            own->places[kept++] = own->places[site];
        CHECK_FOR_INTERRUPTS();
    }
    own->streets.points = NULL;
    call_free(call, points);
    call_free(call, (void *)stop_of);
}

static void measure(Fleet *fleet)
{
    street_call_measure(fleet->travel_state);
}

static void solve_on_streets(Fleet *fleet)
{
    street_call_solve(fleet->travel_state);
}

static Datum edges_of(const Drawing *drawing)
{
    Datum *ids = palloc((drawing->edge_count + 1) * sizeof(Datum));
    for (int i = 0; i < drawing->edge_count; i++)
        ids[i] = Int64GetDatum(drawing->edge_ids[i]);
    return PointerGetDatum(construct_array(ids, drawing->edge_count, INT8OID, sizeof(int64),
                                           FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}

static LegShape draw(Fleet *fleet, LegPart part)
{
    StreetCall *own = fleet->travel_state;
    Datum line =
        street_call_draw_leg_part(own, part.from, part.to, part.first_share, part.last_share);
    return (LegShape){.line = line,
                      .end = part.last_share < 1 ? street_call_last_point(own) : 0,
                      .edges = edges_of(&own->streets.drawing),
                      .length = own->streets.drawing.length};
}

const Travel street_travel = {
    .locate = locate, .measure = measure, .solve = solve_on_streets, .draw = draw};
