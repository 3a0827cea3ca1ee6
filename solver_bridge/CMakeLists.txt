slatm_layer(solver_bridge PUBLIC slatm::logic PRIVATE PkgConfig::SLATM_Z3)
