/*
 * The walk was in one piece before the trial, so each of its parts now holds a vertex that the
 * trial touched. A breadth-first search spreads from all of these at once, and merges groups that
 * meet. It ends when one group is left. A group that runs out of vertices before then is a part on
 * its own. So the search costs about as much as the smaller part, however large the rest is.
 */
#include "search/cover/trial.h"

typedef struct {
    Trial *trial;
    int queued, group_count;
} PartSearch;

static int leader_of(PartMark *marks, int vertex)
{
    while (marks[vertex].leader != vertex)
        vertex = marks[vertex].leader = marks[marks[vertex].leader].leader;
    return vertex;
}

static void add_group(PartSearch *search, int vertex)
{
    Trial *trial = search->trial;
    if (trial->passes.degree[vertex] == 0 || trial->marks[vertex].stamp == trial->stamp)
        return;
    trial->marks[vertex] = (PartMark){trial->stamp, vertex, 1};
    trial->queue[search->queued++] = vertex;
    search->group_count++;
}

static void merge(PartSearch *search, int vertex, int other)
{
    PartMark *marks = search->trial->marks;
    int leader = leader_of(marks, vertex);
    other = leader_of(marks, other);
    if (other == leader)
        return;
    marks[other].leader = leader;
    marks[leader].open += marks[other].open;
    search->group_count--;
}

static void begin_with_touched_vertices(PartSearch *search)
{
    Trial *trial = search->trial;
    const Cover *cover = trial->passes.cover;
    for (int i = 0; i < trial->change_count; i++, host_work(trial->passes.host, 22)) {
        int dart = trial->changes[i].dart;
        add_group(search, dart_tail(cover, dart));
        add_group(search, dart_head(cover, dart));
        if (passes_through(&trial->passes, dart) > 0)
            merge(search, dart_tail(cover, dart), dart_head(cover, dart));
    }
}

static void spread_from(PartSearch *search, int vertex)
{
    Trial *trial = search->trial;
    const Cover *cover = trial->passes.cover;
    for (int i = cover->first[vertex]; i < cover->first[vertex + 1]; i++) {
        if (passes_through(&trial->passes, cover->exits[i].dart) > 0) {
            add_group(search, cover->exits[i].head);
            merge(search, vertex, cover->exits[i].head);
        }
        host_work(trial->passes.host, 14);
    }
}

static void drop_group(PartSearch *search, int leader)
{
    Trial *trial = search->trial;
    const Cover *cover = trial->passes.cover;
    for (int i = 0; i < search->queued; i++, host_work(trial->passes.host, 8)) {
        int vertex = trial->queue[i];
        if (leader_of(trial->marks, vertex) != leader)
            continue;
        for (int j = cover->first[vertex]; j < cover->first[vertex + 1]; j++)
            while (passes_along(&trial->passes, cover->exits[j].dart) > 0)
                trial_change(trial, (Change){cover->exits[j].dart, -1});
    }
    search->group_count--;
}

bool trial_drop_loose_parts(Trial *trial, int limit)
{
    PartSearch search = {.trial = trial};
    PartMark *marks = trial->marks;
    int start = trial->passes.cover->start;
    trial->stamp++;
    begin_with_touched_vertices(&search);
    for (int next = 0; search.group_count > 1; next++) {
        if (next == limit)
            return false;
        spread_from(&search, trial->queue[next]);
        int leader = leader_of(marks, trial->queue[next]);
        if (--marks[leader].open > 0 || search.group_count == 1)
            continue;
        if (marks[start].stamp == trial->stamp && leader_of(marks, start) == leader)
            return false;
        drop_group(&search, leader);
    }
    return true;
}
