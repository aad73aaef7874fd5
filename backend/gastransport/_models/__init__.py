"""What each fluid gets: pure fluids, mixtures, diffusion and the water in air."""
