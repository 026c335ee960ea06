/* Gives the problem a node for each end of a vehicle and each site, and what the sites hold. */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/fleet/fleet.h"

static const char *const end_columns[] = {[START] = "start_id", [FINISH] = "end_id"};

static const char *lack_of_place(const Fleet *fleet)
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
                               lack_of_place(fleet)));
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

    problem->goal = GOAL_PRIZE;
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

/* Returns an array for each node, which is made when the first site needs it. */
static void *node_array(Call *call, void *array, size_t size)
{
    return array ? array : call_alloc(call, call->problem.node_count, size);
}

static int *numbers_for_nodes(Call *call, int *numbers, int none)
{
    if (numbers)
        return numbers;
    numbers = CALL_NEW(call, int, call->problem.node_count);
    for (int node = 0; node < call->problem.node_count; node++)
        numbers[node] = none;
    return numbers;
}

typedef struct {
    uint64_t *rows;
    int count, capacity; /* in words */
} Skills;

static void set_skill(Call *call, const FleetStop *stop, Skills *skills)
{
    Problem *problem = &call->problem;
    int words = problem_skill_words(problem);
    if (words <= 0)
        return;
    if (stop->skill->number < 0) {
        stop->skill->number = skills->count / words;
        CALL_RESERVE(call, skills->rows, skills->capacity, (size_t)skills->count + words);
        memcpy(skills->rows + skills->count, stop->skill->value, words * sizeof(uint64_t));
        skills->count += words;
    }
    problem->skill = numbers_for_nodes(call, problem->skill, ANY_VEHICLE);
    problem->skill[stop->node] = stop->skill->number;
    problem->skilled = skills->rows;
}

static void set_site(Call *call, const FleetStop *stop, Skills *skills)
{
    Problem *problem = &call->problem;
    int node = stop->node;
    problem->prize[node] = stop->base.prize;
    if (stop->base.service > 0) {
        problem->service = node_array(call, problem->service, sizeof(double));
        problem->service[node] = stop->base.service;
    }
    if (stop->demand > 0) {
        problem->demand = node_array(call, problem->demand, sizeof(double));
        problem->load_count = 1;
        problem->demand[node] = stop->demand;
    }
    if (stop->base.required || (stop->group && stop->group->is_required)) {
        problem->required = node_array(call, problem->required, sizeof(bool));
        problem->required[node] = true;
    }
    if (stop->group) {
        if (stop->group->number < 0)
            stop->group->number = problem->group_count++;
        problem->group = numbers_for_nodes(call, problem->group, NO_GROUP);
        problem->group[node] = stop->group->number;
    }
    if (stop->skill)
        set_skill(call, stop, skills);
}

static bool is_required_without_place(const FleetStop *stop)
{
    return stop->base.required && !stop->has_place && !stop->is_depot;
}

void fleet_set_sites(Fleet *fleet)
{
    Call *call = fleet->call;
    Skills skills = {0};
    call->problem.prize = CALL_NEW(call, double, call->problem.node_count);

    /* Another stop of its group can stand in for one that has no place. */
    for (int i = 0; i < fleet->stops.count; i++)
        if (is_required_without_place(fleet_stop(fleet, i)) && fleet_stop(fleet, i)->group)
            fleet_stop(fleet, i)->group->is_required = true;
    for (int i = 0; i < fleet->stops.count; i++) {
        if (fleet_stop(fleet, i)->node != NO_NODE)
            set_site(call, fleet_stop(fleet, i), &skills);
        CHECK_FOR_INTERRUPTS();
    }
    for (int i = 0; i < fleet->stops.count; i++) {
        const FleetStop *stop = fleet_stop(fleet, i);
        if (!is_required_without_place(stop) || (stop->group && stop->group->number >= 0))
            continue;
        if (fleet->travel->uses_vertices || !stop->base.has_geom)
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("stop %lld is required, but %s", (long long)stop->base.id,
                           lack_of_place(fleet)));
        fleet->stranded = fleet->stranded ? fleet->stranded : stop;
    }
}
