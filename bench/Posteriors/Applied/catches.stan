// Zero-inflated Poisson regression, with the zeros apart.
data { int N; int K; matrix[N, K] X; array[N] int y; }
transformed data {
  int zeros = 0;
  for (i in 1:N) zeros += y[i] == 0;
  array[N] int rows = sort_indices_asc(y);
  matrix[zeros, K] X0 = X[rows[:zeros]];
  matrix[N - zeros, K] X1 = X[rows[(zeros + 1):]];
  array[N - zeros] int y1 = y[rows[(zeros + 1):]];
}
parameters { real alpha; vector[K] beta; real<lower=0, upper=1> share; }
model {
  alpha ~ normal(0, 5);
  beta ~ normal(0, 2);
  target += sum(log(share + (1 - share) * exp(-exp(alpha + X0 * beta)))) + (N - zeros) * log1m(share);
  y1 ~ poisson_log_glm(X1, alpha, beta);
}
