// Weibull regression, censored at 3, with the sums over events taken once.
data { int N; int K; matrix[N, K] X; vector[N] y; }
transformed data {
  vector[N] log_y = log(y);
  vector[N] event;
  for (i in 1:N) event[i] = y[i] < 3;
  real events = sum(event);
  real log_times = dot_product(event, log_y);
  row_vector[K] totals = event' * X;
}
parameters { real alpha; vector[K] beta; real<lower=0> shape; }
model {
  alpha ~ normal(0, 5);
  beta ~ normal(0, 2);
  shape ~ gamma(2, 1);
  target += events * log(shape) + shape * (log_times - events * alpha - totals * beta);
  target += -exp(-shape * alpha) * sum(exp(shape * log_y - X * (shape * beta)));
}
