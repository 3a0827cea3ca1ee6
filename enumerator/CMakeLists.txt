slatm_layer(enumerator PUBLIC slatm::logic)
