slatm_layer(support PUBLIC PkgConfig::SLATM_GMP Threads::Threads)
