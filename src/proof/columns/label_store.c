#include "proof/columns/label_store.h"

#include <assert.h>

#include "base/array.h"

LabelStore *label_store_new(Neighbourhoods *near)
{
    Host *host = near->graph->fleet->host;
    int sites = near->graph->site_count;
    LabelStore *labels = HOST_NEW(host, LabelStore, 1);
    *labels = (LabelStore){.host = host,
                           .near = near,
                           .site_count = sites,
                           .steps = {.first = HOST_NEW(host, int, 2 * sites + 1),
                                     .passed = HOST_NEW(host, int, 2 * sites + 1)},
                           .closings = HOST_NEW(host, Closing, sites),
                           .fronts = HOST_NEW(host, Front, 2 * sites)};
    return labels;
}

void label_store_make_room(LabelStore *labels)
{
    ARRAY_RESERVE(labels->host, labels->all, labels->capacity, labels->count + labels->state_count);
}

void label_store_begin(LabelStore *labels, const LabellingTask *task)
{
    labels->task = *task;
    labels->state_count = (task->timeline->has_break ? 2 : 1) * labels->site_count;
    neighbourhoods_refresh(labels->near);
    steps_list(&labels->steps, labels->near, task);
    for (int state = 0; state < labels->state_count; state++) {
        labels->fronts[state].count = 0;
        labels->closings[label_store_site(labels, state)] = (Closing){-INFINITY, NO_LABEL};
    }
    labels->count = NO_LABEL + 1;
    label_store_make_room(labels);
    labels->all[NO_LABEL] = (Label){0};
}

int label_store_max_visits(const FleetGraph *graph)
{
    int most = 2 * graph->site_count;
    for (int i = 0; i < graph->class_count; i++)
        most = graph->classes[i].load.capacity > most ? graph->classes[i].load.capacity : most;
    return most;
}

int label_store_route(const LabelStore *labels, int last, int *sites)
{
    const Label *label = &labels->all[labels->closings[last].label];
    int count = label->visits;
    for (int i = count - 1; i >= 0; i--, label = &labels->all[label->parent]) {
        assert(label->visits == i + 1);
        sites[i] = label_store_site(labels, label->state);
    }
    assert(label == &labels->all[NO_LABEL] && sites[count - 1] == last);
    host_work(labels->host, 10 + 6 * (uint64_t)count);
    return count;
}
