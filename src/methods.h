/* The methods: how search, proof and the paper's algorithm share the work and the time. */
#ifndef ORIENTEERING_METHODS_H
#define ORIENTEERING_METHODS_H

#include "core/standing.h"
#include "solve.h"

void method_run(Standing *standing, const Options *options);

#endif
