// A penalised spline for counts. Its weights are a random walk.
data { int N; int K; matrix[N, K] X; array[N] int y; }
parameters { real alpha; real<lower=0> sd_step; vector[K - 1] z_step; }
model {
  alpha ~ normal(0, 5);
  sd_step ~ std_normal();
  z_step ~ std_normal();
  y ~ poisson_log_glm(X, 0, cumulative_sum(append_row(alpha, sd_step * z_step)));
}
