/* The values of the column `vehicles`: which vehicles may visit a stop. */
#ifndef ORIENTEERING_PG_FLEET_SKILLS_H
#define ORIENTEERING_PG_FLEET_SKILLS_H

#include "pg/fleet/fleet.h"

/* Returns the position in Fleet.skills of the current row's value, which is not NULL. */
int skills_read(Fleet *fleet, const UserQuery *query, int column);

/* Sets a bit for each vehicle that has the skill, in a row of zeros. */
void skills_write_bits(const Fleet *fleet, int skill, uint64_t *bits);

#endif
