// Imported first: the libraries read these when they load, here and in every process that the benchmark starts.
process.env.OPENBLAS_NUM_THREADS = process.env.VECLIB_MAXIMUM_THREADS = '1';
