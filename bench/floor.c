/* The socket floor: 32 bytes through three processes and back, over loopback TCP. Prints rounds a second. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static char message[32];

static void connect_pair(int ends[2]) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct sockaddr *name = (struct sockaddr *)&address;
    socklen_t size = sizeof address;
    int on = 1, server = socket(AF_INET, SOCK_STREAM, 0);
    ends[0] = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(server, name, size) || listen(server, 1) || getsockname(server, name, &size) || connect(ends[0], name, size)) {
        perror("floor");
        exit(1);
    }
    ends[1] = accept(server, NULL, NULL);
    close(server);
    for (int end = 0; end < 2; end++) setsockopt(ends[end], IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

static void take(int from) {
    if (recv(from, message, sizeof message, MSG_WAITALL) != sizeof message) exit(1);
}

static void give(int to) {
    if (send(to, message, sizeof message, 0) != sizeof message) exit(1);
}

int main(int argc, char **argv) {
    long rounds = argc > 1 ? atol(argv[1]) : 50000;
    int near[2], far[2];
    struct timespec start, end;
    connect_pair(near);
    connect_pair(far);
    if (fork() == 0) {
        for (long round = 0; round < rounds; round++) take(far[1]), give(far[1]);
        return 0;
    }
    if (fork() == 0) {
        for (long round = 0; round < rounds; round++) take(near[1]), give(far[0]), take(far[0]), give(near[1]);
        return 0;
    }
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (long round = 0; round < rounds; round++) give(near[0]), take(near[0]);
    clock_gettime(CLOCK_MONOTONIC, &end);
    while (wait(NULL) > 0) {}
    printf("%f\n", rounds / (end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9));
    return 0;
}
