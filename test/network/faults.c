/*
 * A fleet on streets with rules meets a failed allocation, a cancel, a passed time limit and a
 * memory limit, in every phase from the table of edges to the drawn legs.
 */
#include "support/fleets.h"
#include "support/saboteur.h"
#include "support/test.h"
#include "support/towns.h"

typedef struct {
    const char *name;
    TableForm form;
    CostMethod method;
} Variant;

static const Variant variants[] = {
    {"lines, with lengths by rows", TABLE_OF_LINES, COSTS_BY_ROWS},
    {"directed rows, with lengths by labels", TABLE_DIRECTED, COSTS_BY_LABELS_IN_MATRIX}};

#define VARIANTS_END (variants + sizeof variants / sizeof *variants)

typedef struct {
    Errand errand;
    CostMethod method;
} Setting;

typedef struct {
    Host *host;
    const Scenario *scenario;
    Answer *answer;
} Attempt;

static void run_phases(void *argument)
{
    Attempt *attempt = argument;
    const Scenario *scenario = attempt->scenario;
    const Setting *own = scenario->context;
    Streets streets = {attempt->host, &scenario->options, .method = own->method};
    Problem problem;
    Errand errand = own->errand;
    errand.time_limit = &scenario->time_limit;
    errand_measure(&errand, NULL, &streets, &problem);
    survey_network(&streets.network);
    streets_solve(&streets, scenario->time_limit, attempt->answer);
    const Timetable *timetable = &attempt->answer->timetable;
    for (const Event *event = timetable->events;
         event && event < timetable->events + timetable->count; event++) {
        if (event->kind == EVENT_START)
            continue;
        streets_draw_leg(&streets, &problem, event[-1].node, event->node);
        drawing_cut_leg(&streets.drawing, event[-1].node, 0.25, 1);
    }
}

static Fault solve_on_streets(Host *host, const Scenario *scenario, Answer *answer)
{
    return host_try(host, run_phases, &(Attempt){host, scenario, answer});
}

static Scenario scenario_of(Host *host, const Variant *variant, double time_limit)
{
    Random random = {3};
    Town *town = HOST_NEW(host, Town, 1);
    *town = random_town(host, &random, 4, true);
    town_add_rules(host, &random, town);
    town->form = variant->form;
    Problem *fleet = random_fleet(host, &random, (FleetShape){5, 2, .worth = WORTH_UNIT});
    Setting *own = HOST_NEW(host, Setting, 1);
    *own = (Setting){random_errand(host, &random, town, fleet), variant->method};
    own->errand.needs_lengths = true;

    /* A timetable is checked to the last bit, so the costs are those of an undisturbed call. */
    Problem *truth = HOST_NEW(host, Problem, 1);
    errand_measure(&own->errand, NULL, &(Streets){host, &(Options){0}, .method = COSTS_BY_ROWS},
                   truth);
    return (Scenario){variant->name,    truth,         {.delta = 0.05}, time_limit,
                      solve_on_streets, .context = own};
}

static void each_variant_takes_its_own_way(Host *host)
{
    for (const Variant *variant = variants; variant < VARIANTS_END; variant++) {
        Scenario scenario = scenario_of(host, variant, NO_DEADLINE);
        const Town *town = ((const Setting *)scenario.context)->errand.town;
        Network network = town_network(host, town, NULL);
        Answer answer;
        CHECK(network.turns && network.edge_count == town->street_count &&
              network.was_noded == (variant->form == TABLE_OF_LINES));
        CHECK(solve_on_streets(host, &scenario, &answer) == FAULT_NONE && answer.prize > 1);
    }
}

static void each_allocation_may_fail(Host *host)
{
    for (const Variant *variant = variants; variant < VARIANTS_END; variant++) {
        Scenario scenario = scenario_of(host, variant, NO_DEADLINE);
        sabotage(&scenario, MISHAP_REFUSAL, 1);
    }
}

static void each_check_may_cancel(Host *host)
{
    Scenario scenario = scenario_of(host, &variants[0], NO_DEADLINE);
    sabotage(&scenario, MISHAP_CANCEL, 1);
}

static void time_may_run_out_at_each_check(Host *host)
{
    Scenario scenario = scenario_of(host, &variants[1], 0.002);
    sabotage(&scenario, MISHAP_STALL, 1);
}

static void the_memory_limit_holds(Host *host)
{
    for (const Variant *variant = variants; variant < VARIANTS_END; variant++) {
        Scenario scenario = scenario_of(host, variant, NO_DEADLINE);
        squeeze(&scenario, 20);
    }
}

int main(void)
{
    RUN(each_variant_takes_its_own_way);
    RUN(each_allocation_may_fail);
    RUN(each_check_may_cancel);
    RUN(time_may_run_out_at_each_check);
    RUN(the_memory_limit_holds);
    return test_finish();
}
