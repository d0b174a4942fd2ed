// The kernel that guesses a cell's walls; see base/lanes.h.

/// For each line, finds the first that it meets anticlockwise.
inline void findSuccessors(Cell::Lines& lines) {
    for (int block = 0; block * laneCount < lines.count; ++block) {
        const Lanes u = load(lines.u[block]);
        const Lanes v = load(lines.v[block]);
        const Lanes scale = all(1) / (u * u + v * v);
        const Lanes footU = u * scale;
        const Lanes footV = v * scale;
        Lanes soonest = all(std::numeric_limits<float>::infinity());
        Lanes successor = all(-1);
        for (int other = 0; other < lines.count; ++other) {
            const Lanes otherU = all(lines.u[other / laneCount][other % laneCount]);
            const Lanes otherV = all(lines.v[other / laneCount][other % laneCount]);
            const Lanes turn = u * otherV - v * otherU;
            const Lanes along = select(turn > all(0), (all(1) - footU * otherU - footV * otherV) / turn,
                                       all(std::numeric_limits<float>::infinity()));
            successor = select(along < soonest, all(static_cast<float>(other)), successor);
            soonest = min(along, soonest);
        }
        store(successor, lines.successors[block]);
    }
}
