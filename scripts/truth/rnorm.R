# Writes R's own normals, as little-endian doubles: those of set.seed(42); rnorm(1e5)
# that are among the first 1,000 or beyond ±2.5, where qnorm takes a logarithm, each
# after its index from 0. Run it from the root of the repository.
set.seed(42)
z <- rnorm(1e5)
kept <- which(seq_along(z) <= 1000 | abs(z) > 2.5)
writeBin(as.vector(rbind(kept - 1, z[kept])), "core/internal/dist/testdata/rnorm.bin", endian = "little")
