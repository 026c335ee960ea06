/* Tries changes to a walk, and then keeps them or takes them back. It remembers the best walk. */
#ifndef ORIENTEERING_SEARCH_COVER_TRIAL_H
#define ORIENTEERING_SEARCH_COVER_TRIAL_H

#include "search/cover/passes.h"

/* A vertex in the search for the parts of a walk. */
typedef struct {
    int64_t stamp;
    int leader;
    int open; /* for a leader, the vertices of its group that have yet to be looked at */
} PartMark;

typedef struct {
    Passes passes;

    Change *changes;
    int change_count, change_capacity;
    Tally total_before;
    int end_before, pass_count_before;

    /* The best walk differs from the present one only on the links that are listed as moved. */
    bool has_best;
    Tally best;
    int best_end, best_pass_count;
    int (*best_counts)[2]; /* of each link that has moved */
    bool *has_moved;
    int *moved, moved_count;

    PartMark *marks;
    int *queue;
    int64_t stamp;
} Trial;

Trial trial_new(Host *host, const Cover *cover);

void trial_begin(Trial *trial);
void trial_change(Trial *trial, Change change);
void trial_undo(Trial *trial);

/*
 * If the changes have cut parts off from the start, drops those too. Returns false if it could not
 * tell by looking at `limit` vertices, or if the start is itself in the smaller part.
 */
bool trial_drop_loose_parts(Trial *trial, int limit);

/* The rest is for the time between trials. */

void trial_forget_best(Trial *trial);

/* Takes the present walk as the best if it has more prize, or as much for less cost. */
void trial_note_best(Trial *trial);

/* Goes back to the best walk, if there is one. */
void trial_restore_best(Trial *trial);

#endif
