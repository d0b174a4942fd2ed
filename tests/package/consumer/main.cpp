#include <facilitycover/cover.h>
#include <iostream>
#include <iterator>

int main() {
    using namespace facilitycover;
    const Wkb polygon(std::istreambuf_iterator<char>(std::cin), {});
    const Cover cover = placeFacilities(Region::inPlane({polygon}), 4);
    std::cout << cover.radius << '\n';
}
