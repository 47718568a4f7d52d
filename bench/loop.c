/* The paper's default scenario as a bare loop on one core. Reads the table from standard input, and
 * prints slots a second and the mean GoE. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>

enum { LEVELS = 10, MAX_AGE = 10, SLOTS = 200000, REPLICATIONS = 1000 };

static uint64_t state = 88172645463325252u;

/* Marsaglia's xorshift. */
static double uniform(void) {
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return (state >> 11) * 0x1p-53;
}

int main(void) {
    double table[MAX_AGE][LEVELS], goe[MAX_AGE][LEVELS], ngoe[2][MAX_AGE][LEVELS], goe_sum = 0, ngoe_sum = 0;
    long age_sum = 0, queries = 0;
    struct timespec start, end;
    for (int row = 0; row < MAX_AGE; row++) {
        for (int level = 0; level < LEVELS; level++) {
            if (scanf("%lf", &table[row][level]) != 1) return 1;
            goe[row][level] = level / (LEVELS - 1.0) / (row + 1);
            for (int pulled = 0; pulled < 2; pulled++) ngoe[pulled][row][level] = exp(goe[row][level] - 0.5 * pulled);
        }
    }
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (int replication = 0; replication < REPLICATIONS; replication++) {
        int age = 1, held = 0, row = 0;
        for (int slot = 0; slot < SLOTS; slot++) {
            int pulled = uniform() < table[row][held], level = uniform() * LEVELS, arrives = uniform() >= 0.2;
            age++;
            if (pulled && arrives) age = 1, held = level;
            row = (age < MAX_AGE ? age : MAX_AGE) - 1;
            goe_sum += goe[row][held];
            ngoe_sum += ngoe[pulled][row][held];
            age_sum += age;
            queries += pulled;
        }
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    double slots = (double)SLOTS * REPLICATIONS, seconds = end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9;
    printf("%f %f %f %f %f\n", slots / seconds, goe_sum / slots, ngoe_sum / slots, age_sum / slots, queries / slots);
    return 0;
}
