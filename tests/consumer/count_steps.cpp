#include <ecgait/ecgait.h>

#include <iostream>

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "Usage: count-steps FILE\n";
        return 2;
    }
    try {
        const ecgait::Ecg ecg = ecgait::readEcg(argv[1]);
        std::cout << ecgait::countSteps(ecg).timesSeconds.size() << '\n';
        return 0;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
