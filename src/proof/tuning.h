/* The seeds and the price from which moats grow, and their way down the slope of the bound. */
#ifndef ORIENTEERING_TUNING_H
#define ORIENTEERING_TUNING_H

#include "proof/moats.h"

typedef struct {
    double scale; /* the usual length of its legs */
    double withheld;
    double start_drift, withheld_drift;
    bool unlimited;  /* in funds */
    float visits[2]; /* lately, at prices that were too low and too high */
} Dial;

typedef struct {
    Moats *moats;
    Seed *seeds;
    Dial *dials;
    Slope slope;
    double price, max_price;
    double price_step; /* signed */
    int rounds_by_side[2];
} Tuning;

Tuning tuning_new(Moats *moats, double price, double max_price);

/* Grows the moats, and returns the most profit that they would allow if they fitted all legs. */
double tuning_grow(Tuning *tuning, const Links *links);

/* One step from the last growth. Steps shrink as `progress` goes from 0 to 1. */
void tuning_step(Tuning *tuning, double progress);

#endif
