/* Gives the problem a node for each end of a vehicle and for each site. */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/fleet/fleet.h"

static const char *const end_columns[] = {[START] = "start_id", [FINISH] = "end_id"};

const char *fleet_lack_of_place(const Fleet *fleet)
{
    return fleet->travel->uses_vertices ? "its vid is NULL" : "its geom is NULL or empty";
}

static void find_depots(Fleet *fleet)
{
    for (int i = 0; i < fleet->vehicle_count; i++) {
        FleetVehicle *vehicle = fleet_vehicle(fleet, i);
        for (int end = START; end <= FINISH; end++) {
            if (!vehicle->has_end[end])
                continue;
            int index = rows_find(fleet->stops.by_id, fleet->stops.count, vehicle->end_id[end]);
            if (index < 0)
                ereport(
                    ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s of vehicle %lld is %lld, which is not in column \"id\" of stops_sql",
                           end_columns[end], (long long)vehicle->id,
                           (long long)vehicle->end_id[end]),
                    errhint("A depot is a row of stops_sql too."));
            FleetStop *depot = vehicle->end[end] = fleet_stop(fleet, index);
            depot->is_depot = true;
            if (!depot->has_place)
                ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("stop %lld is the %s of vehicle %lld, but %s",
                               (long long)depot->base.id, end_columns[end], (long long)vehicle->id,
                               fleet_lack_of_place(fleet)));
        }
    }
}

void fleet_number_nodes(Fleet *fleet)
{
    Call *call = fleet->call;
    Problem *problem = &call->problem;
    find_depots(fleet);
    if (fleet->travel->locate)
        fleet->travel->locate(fleet);

    problem->is_fleet = true;
    problem->vehicle_count = fleet->vehicle_count;
    problem->vehicles = CALL_NEW(call, Vehicle, fleet->vehicle_count);
    problem->node_count = problem_first_site(problem);
    fleet->stop_of = CALL_NEW(call, const Stop *, problem->node_count + fleet->stops.count + 1);
    for (int i = 0; i < fleet->stops.count; i++) {
        FleetStop *stop = fleet_stop(fleet, i);
        if (stop->has_place && !stop->is_depot) {
            stop->node = problem->node_count++;
            fleet->stop_of[stop->node] = &stop->base;
        }
        CHECK_FOR_INTERRUPTS();
    }

    const Stop *first_site = fleet->stop_of[problem_first_site(problem)];
    for (int i = 0; i < fleet->vehicle_count; i++) {
        const FleetVehicle *vehicle = fleet_vehicle(fleet, i);
        problem->vehicles[i] = vehicle->limits;
        for (int end = START; end <= FINISH; end++) {
            const FleetStop *depot = vehicle->end[end] ? vehicle->end[end] : vehicle->end[1 - end];
            fleet->stop_of[2 * i + end] = depot ? &depot->base : first_site;
        }
    }
}
