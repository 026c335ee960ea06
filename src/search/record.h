/* Carries the search's tours, which may cross the limit, to the standing, which may not. */
#ifndef ORIENTEERING_RECORD_H
#define ORIENTEERING_RECORD_H

#include "core/standing.h"
#include "search/tour.h"

#define REMEMBERED_FITS 512

typedef struct {
    Standing *standing;
    double prize_scale; /* the search's prizes are the standing's times this */
    double tolerance;   /* the relative error of the search's totals */
    uint64_t fitted[REMEMBERED_FITS];
} Record;

/* The standing's route in the search's units. */
Totals record_totals(const Record *record);

/* Whether the standing has reached its bound, so that at most its length can improve. */
bool record_is_unbeatable(const Record *record);

/* Offers a tour of the whole problem, and if it is promising, a copy fitted to the limit. */
void record_consider(Record *record, const Objective *objective, const Tour *tour, Tour *scratch);

#endif
