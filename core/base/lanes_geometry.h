// What every kind of Lanes builds from its own operations. It is included inside each one's namespace.

inline Mask operator>(const Lanes& a, const Lanes& b) {
    return b < a;
}
inline Lanes clampToUnit(const Lanes& a) {
    return min(max(a, all(0)), all(1));
}

inline Lanes3 all(const Row4& row) {
    return {all(row.x), all(row.y), all(row.z)};
}
inline Lanes3 load(const Eight3& values) {
    return {load(values.x), load(values.y), load(values.z)};
}
inline Lanes3 operator+(const Lanes3& a, const Lanes3& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline Lanes3 operator-(const Lanes3& a, const Lanes3& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline Lanes3 operator*(const Lanes3& a, const Lanes& k) {
    return {a.x * k, a.y * k, a.z * k};
}
inline Lanes dot(const Lanes3& a, const Lanes3& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/// From the origin.
inline Lanes distanceToSegment(const Lanes3& a, const Lanes3& b) {
    const Lanes3 back = a - b;
    const Lanes3 foot = a - back * clampToUnit(dot(a, back) / dot(back, back));
    return sqrt(dot(foot, foot));
}
