#include "proof/columns/steps.h"

#include "base/array.h"

static Step step_along(const FleetGraph *graph, const LabellingTask *task, int site, const Arc *arc,
                       int to)
{
    const Timeline *timeline = task->timeline;
    int time = timeline->service[site] + timeline_travel(timeline, arc->distance);
    double cost =
        fleet_graph_leg_cost(graph, task->vehicles, task->rates, site, arc->to, arc->distance);
    const int *weight = task->vehicles->load.weight;
    return (Step){.kept = arc->kept,
                  .barring = arc->barring,
                  .gain = task->gain[arc->to] - cost,
                  .time = time,
                  .latest = timeline->hours[to].close - time,
                  .open = timeline->hours[to].open,
                  .to = (uint16_t)to,
                  .weight = (uint16_t)(weight ? weight[arc->to] : 0)};
}

/* The same step, from a state in which the break is due, with the break before the leg. */
static Step after_break(const Timeline *timeline, int from, int site, Step step)
{
    int earliest = timeline_after_break(timeline, 0) + step.time - timeline->service[site];
    step.open = earliest > step.open ? earliest : step.open;
    step.time += timeline->break_length;
    step.latest -= timeline->break_length;
    if (step.latest > timeline->hours[from].close)
        step.latest = timeline->hours[from].close;
    if (step.open > timeline->hours[step.to].close)
        step.latest = -1;
    return step;
}

static void add_if_possible(Steps *list, Slot hours, Step step)
{
    list->steps[list->count] = step;
    list->count += step.latest >= hours.open;
}

void steps_list(Steps *list, const Neighbourhoods *near, const LabellingTask *task)
{
    Host *host = near->graph->fleet->host;
    const Timeline *timeline = task->timeline;
    int sites = near->graph->site_count;
    list->count = 0;
    for (int state = 0; state < (timeline->has_break ? 2 : 1) * sites; state++) {
        int site = state % sites;
        const Neighbourhood *own = &near->of[site];
        Slot hours = timeline->hours[state];
        int arcs = hours.close >= 0 ? own->arc_count : 0;
        ARRAY_RESERVE(host, list->steps, list->capacity, list->count + 2 * arcs + 1);
        for (int i = 0; i < arcs; i++) {
            const Arc *arc = &own->arcs[i];
            add_if_possible(list, hours,
                            step_along(near->graph, task, site, arc, state - site + arc->to));
            if (state >= sites)
                add_if_possible(list, hours,
                                after_break(timeline, state, site,
                                            step_along(near->graph, task, site, arc, arc->to)));
        }
        list->first[state + 1] = list->count;
        host_work(host, 10 + 6 * (uint64_t)arcs);
    }
}
