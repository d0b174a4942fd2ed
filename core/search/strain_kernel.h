// The kernel of StrainModel, which does for eight terms what Term::evaluate does for one; see base/lanes.h.

struct Sums {
    Lanes strain;
    Lanes load;
    Lanes loadedExcess;
};

/// Adds the terms' strain, and returns their loads over their values.
inline Lanes addStrain(const Lanes& squared, float knee, Sums& sums) {
    const Lanes value = sqrt(max(squared, all(1)));
    const Lanes excess = value - all(1);
    const Lanes beyondKnee = max(excess - all(knee), all(0));
    const Lanes steep = all(static_cast<float>(Level::steepness)) * beyondKnee;
    const Lanes load = all(2) * (excess + steep);
    sums.strain = sums.strain + (excess * excess + steep * beyondKnee);
    sums.load = sums.load + load;
    sums.loadedExcess = sums.loadedExcess + load * excess;
    return load / value;
}

inline void addFixed(const TermBlocks& blocks, const Row4* moves, Row4* forces, Sums& sums) {
    for (const auto& block : blocks.fixed) {
        const Lanes3 away = load(block.vectors[0]) + gather(moves, block.sites[0]);
        const Lanes squared = dot(away, away);
        if (bitsOf(squared > all(1)) != 0)
            scatterAdd(away * addStrain(squared, blocks.knee, sums), forces, block.sites[0]);
    }
}

inline void addCrossings(const TermBlocks& blocks, const Row4* moves, Row4* forces, Sums& sums) {
    for (const auto& block : blocks.crossings) {
        const Lanes3 a = load(block.vectors[0]) + gather(moves, block.sites[0]);
        const Lanes3 b = load(block.vectors[1]) + gather(moves, block.sites[1]);
        const Lanes3 direction = load(block.vectors[2]);
        const Lanes foot = dot(a, direction);
        const Lanes apart = dot(b, direction) - foot;
        const Lanes share =
            clampToUnit(((dot(b, b) - dot(a, a)) * all(0.5F) - foot * apart) / (apart * apart));
        const Lanes3 pivot = direction * (foot + share * apart);
        const Lanes3 toA = a - pivot;
        const Lanes3 toB = b - pivot;
        const Lanes rest = all(1) - share;
        const Lanes scale = addStrain(rest * dot(toA, toA) + share * dot(toB, toB), blocks.knee, sums);
        scatterAdd(toA * (rest * scale), forces, block.sites[0]);
        scatterAdd(toB * (share * scale), forces, block.sites[1]);
    }
}

inline void addTriples(const TermBlocks& blocks, const Row4* moves, Row4* forces, Sums& sums) {
    const Lanes zero = all(0);
    const Lanes one = all(1);
    for (const auto& block : blocks.triples) {
        const Lanes3 first = gather(moves, block.sites[0]);
        const Lanes3 u = load(block.vectors[0]) + (gather(moves, block.sites[1]) - first);
        const Lanes3 v = load(block.vectors[1]) + (gather(moves, block.sites[2]) - first);
        const Lanes3 w = v - u;
        const Lanes uu = dot(u, u);
        const Lanes vv = dot(v, v);
        const Lanes ww = dot(w, w);
        // The weights of the centre of the smallest circle. An obtuse corner has none, and the others are
        // equal.
        const Lanes a = ww * dot(u, v);
        const Lanes b = zero - vv * dot(u, w);
        const Lanes c = uu * dot(v, w);
        const Mask acute = min(a, min(b, c)) > zero;
        const Lanes perSum = one / (a + b + c);
        const Lanes half = all(0.5F);
        const Mask spansW = (ww > uu) & (ww > vv);
        const Lanes obtuseGamma = select(spansW | (vv > uu), half, zero);
        const Lanes beta = select(acute, b * perSum, select(spansW, half, half - obtuseGamma));
        const Lanes gamma = select(acute, c * perSum, obtuseGamma);
        const Lanes alpha = one - beta - gamma;
        const Lanes flat = alpha * (beta * uu + gamma * vv) + beta * gamma * ww;
        const Lanes tilt = sqrt(max(one - flat * all(blocks.squaredCurvature), all(0.01F)));
        const Lanes scale = addStrain(flat * all(2) / (one + tilt), blocks.knee, sums) / tilt;
        const Lanes3 pivot = u * beta + v * gamma;
        scatterAdd(pivot * (zero - alpha * scale), forces, block.sites[0]);
        scatterAdd((u - pivot) * (beta * scale), forces, block.sites[1]);
        scatterAdd((v - pivot) * (gamma * scale), forces, block.sites[2]);
    }
}

inline StrainModel::Totals strainOfBlocks(const TermBlocks& blocks, const Row4* moves, Row4* forces) {
    Sums sums{all(0), all(0), all(0)};
    addFixed(blocks, moves, forces, sums);
    addCrossings(blocks, moves, forces, sums);
    addTriples(blocks, moves, forces, sums);
    return {sum(sums.strain), sum(sums.load), sum(sums.loadedExcess)};
}

/// `moves` has an Eight for each of a block's two axes. The rows must be 0.
inline void placeSites(const TermBlocks& blocks, const std::vector<Eight>& moves, Row4* rows) {
    for (std::size_t k = 0; k < blocks.sites.size(); ++k) {
        const auto& block = blocks.sites[k];
        const Lanes u = load(moves[2 * k]);
        const Lanes v = load(moves[2 * k + 1]);
        scatterAdd(load(block.vectors[0]) * u + load(block.vectors[1]) * v +
                       load(block.vectors[2]) * ((u * u + v * v) * all(0.5F)),
                   rows, block.sites[0]);
    }
}

/// Returns the strain of the leashes.
inline float gradientOf(const TermBlocks& blocks, const std::vector<Eight>& moves, const Row4* forces,
                        std::vector<Eight>& gradient) {
    const Lanes stride = all(static_cast<float>(StrainModel::stride));
    Lanes strain = all(0);
    for (std::size_t k = 0; k < blocks.sites.size(); ++k) {
        const auto& block = blocks.sites[k];
        const Lanes u = load(moves[2 * k]);
        const Lanes v = load(moves[2 * k + 1]);
        const Lanes3 force = gather(forces, block.sites[0]);
        const Lanes length = max(sqrt(u * u + v * v), stride);
        const Lanes steep = all(static_cast<float>(Level::steepness)) * (length - stride);
        strain = strain + steep * (length - stride);
        const Lanes pull = dot(force, load(block.vectors[2])) + all(2) * steep / length;
        store(dot(force, load(block.vectors[0])) + pull * u, gradient[2 * k]);
        store(dot(force, load(block.vectors[1])) + pull * v, gradient[2 * k + 1]);
    }
    return sum(strain);
}
