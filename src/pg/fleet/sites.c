/* Gives the problem's sites what their stops hold: prizes, services, demands, groups and skills. */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/fleet/skills.h"

/* The problem numbers groups and skills in order of their first site, whatever the rows' order. */
typedef struct {
    int *group_number, *skill_number; /* counted from 1; 0 until a site has it */
    bool *group_is_required;
    uint64_t *skill_rows;
    int skill_count;
} Numbering;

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

static void set_skill(Fleet *fleet, const FleetStop *stop, Numbering *numbering)
{
    Problem *problem = &fleet->call->problem;
    size_t words = problem_skill_words(problem);
    int *number = &numbering->skill_number[stop->skill];
    if (*number == 0) {
        skills_write_bits(fleet, stop->skill,
                          numbering->skill_rows + numbering->skill_count * words);
        *number = ++numbering->skill_count;
    }
    problem->skill = numbers_for_nodes(fleet->call, problem->skill, ANY_VEHICLE);
    problem->skill[stop->node] = *number - 1;
    problem->skilled = numbering->skill_rows;
}

static void set_group(Call *call, const FleetStop *stop, Numbering *numbering)
{
    Problem *problem = &call->problem;
    int *number = &numbering->group_number[stop->group];
    if (*number == 0)
        *number = ++problem->group_count;
    problem->group = numbers_for_nodes(call, problem->group, NO_GROUP);
    problem->group[stop->node] = *number - 1;
}

static void set_demand(Fleet *fleet, const FleetStop *stop)
{
    Problem *problem = &fleet->call->problem;
    size_t kinds = problem->load_count = fleet->loads.count;
    problem->demand = node_array(fleet->call, problem->demand, kinds * sizeof(double));
    memcpy(problem->demand + stop->node * kinds, fleet->demands + stop->demand,
           kinds * sizeof(double));
}

static void set_site(Fleet *fleet, const FleetStop *stop, Numbering *numbering)
{
    Call *call = fleet->call;
    Problem *problem = &call->problem;
    int node = stop->node;
    problem->prize[node] = stop->base.prize;
    if (stop->base.service > 0) {
        problem->service = node_array(call, problem->service, sizeof(double));
        problem->service[node] = stop->base.service;
    }
    if (stop->base.required ||
        (stop->group != NO_GROUP && numbering->group_is_required[stop->group])) {
        problem->required = node_array(call, problem->required, sizeof(bool));
        problem->required[node] = true;
    }
    if (stop->demand != NO_DEMAND)
        set_demand(fleet, stop);
    if (stop->group != NO_GROUP)
        set_group(call, stop, numbering);
    if (stop->skill != ANY_VEHICLE && fleet->vehicle_count > 0)
        set_skill(fleet, stop, numbering);
}

static bool is_required_without_place(const FleetStop *stop)
{
    return stop->base.required && !stop->has_place && !stop->is_depot;
}

/* In orienteer_fleet there is then no plan, unless another stop of its group stands in. */
static void find_stranded(Fleet *fleet, const Numbering *numbering)
{
    for (int i = 0; i < fleet->stops.count; i++) {
        const FleetStop *stop = fleet_stop(fleet, i);
        if (!is_required_without_place(stop) ||
            (stop->group != NO_GROUP && numbering->group_number[stop->group] > 0))
            continue;
        if (fleet->travel->uses_vertices || !stop->base.has_geom)
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("stop %lld is required, but %s", (long long)stop->base.id,
                           fleet_lack_of_place(fleet)));
        fleet->stranded = fleet->stranded ? fleet->stranded : stop;
    }
}

void fleet_set_sites(Fleet *fleet)
{
    Call *call = fleet->call;
    size_t words = problem_skill_words(&call->problem);
    Numbering numbering = {CALL_NEW(call, int, fleet->group_count),
                           CALL_NEW(call, int, fleet->skills.count),
                           CALL_NEW(call, bool, fleet->group_count),
                           .skill_rows = CALL_NEW(call, uint64_t, fleet->skills.count * words)};
    call->problem.prize = CALL_NEW(call, double, call->problem.node_count);

    /* A required stop with no place hands its duty to the other stops of its group. */
    for (int i = 0; i < fleet->stops.count; i++) {
        const FleetStop *stop = fleet_stop(fleet, i);
        if (is_required_without_place(stop) && stop->group != NO_GROUP)
            numbering.group_is_required[stop->group] = true;
    }
    for (int i = 0; i < fleet->stops.count; i++) {
        if (fleet_stop(fleet, i)->node != NO_NODE)
            set_site(fleet, fleet_stop(fleet, i), &numbering);
        CHECK_FOR_INTERRUPTS();
    }
    if (!fleet_is_dispatch(fleet))
        find_stranded(fleet, &numbering);

    call_free(call, numbering.group_number);
    call_free(call, numbering.skill_number);
    call_free(call, numbering.group_is_required);
    call_free(call, fleet->demands);
    fleet->demands = NULL;
    value_set_free(&fleet->skills);
}
