#include "search/cover/trial.h"

#include "base/array.h"

/* The running sum of prizes drifts by rounding, so two that are this close count as equal. */
#define PRIZE_DRIFT 1e-12

Trial trial_new(Host *host, const Cover *cover)
{
    return (Trial){.passes = passes_new(host, cover),
                   .best_counts = host_alloc(host, (size_t)cover->link_count, sizeof(int[2])),
                   .has_moved = HOST_NEW(host, bool, cover->link_count),
                   .moved = HOST_NEW(host, int, cover->link_count),
                   .marks = HOST_NEW(host, PartMark, cover->vertex_count),
                   .queue = HOST_NEW(host, int, cover->vertex_count),
                   .changes = HOST_NEW(host, Change, 1),
                   .change_capacity = 1};
}

void trial_begin(Trial *trial)
{
    trial->change_count = 0;
    trial->total_before = trial->passes.total;
    trial->end_before = trial->passes.end;
    trial->pass_count_before = trial->passes.pass_count;
}

void trial_change(Trial *trial, Change change)
{
    int link = change.dart >> 1;
    if (!trial->has_moved[link]) {
        trial->has_moved[trial->moved[trial->moved_count++] = link] = true;
        for (int direction = 0; direction < 2; direction++)
            trial->best_counts[link][direction] = trial->passes.links[link].count[direction];
    }
    ARRAY_RESERVE(trial->passes.host, trial->changes, trial->change_capacity,
                  trial->change_count + 1);
    trial->changes[trial->change_count++] = change;
    passes_change(&trial->passes, change);
}

void trial_undo(Trial *trial)
{
    while (trial->change_count > 0) {
        Change change = trial->changes[--trial->change_count];
        passes_change(&trial->passes, (Change){change.dart, -change.by});
    }
    passes_set_end(&trial->passes, trial->end_before);
    trial->passes.total = trial->total_before;
}

void trial_forget_best(Trial *trial)
{
    trial->has_best = false;
    for (; trial->moved_count > 0; host_work(trial->passes.host, 2))
        trial->has_moved[trial->moved[--trial->moved_count]] = false;
}

static bool beats_best(const Trial *trial)
{
    Tally own = trial->passes.total;
    if (fabs(own.prize - trial->best.prize) > PRIZE_DRIFT * trial->best.prize)
        return own.prize > trial->best.prize;
    if (own.cost != trial->best.cost)
        return own.cost < trial->best.cost;
    return trial->passes.pass_count < trial->best_pass_count;
}

void trial_note_best(Trial *trial)
{
    if (trial->has_best && !beats_best(trial))
        return;
    trial_forget_best(trial);
    trial->has_best = true;
    trial->best = trial->passes.total;
    trial->best_end = trial->passes.end;
    trial->best_pass_count = trial->passes.pass_count;
}

void trial_restore_best(Trial *trial)
{
    Passes *passes = &trial->passes;
    if (!trial->has_best)
        return;
    for (int i = 0; i < 2 * trial->moved_count; i++, host_work(passes->host, 4)) {
        int dart = 2 * trial->moved[i / 2] + i % 2;
        int wanted = trial->best_counts[dart / 2][dart % 2];
        while (passes_along(passes, dart) != wanted)
            passes_change(passes, (Change){dart, passes_along(passes, dart) < wanted ? 1 : -1});
    }
    passes_set_end(passes, trial->best_end);
    passes->total = trial->best;
}
