// Regression with Student t errors.
data { int N; int K; matrix[N, K] X; vector[N] y; }
parameters { real alpha; vector[K] beta; real<lower=0> nu; real<lower=0> sigma; }
model {
  alpha ~ normal(0, 5);
  beta ~ normal(0, 2);
  nu ~ gamma(2, 0.1);
  sigma ~ normal(0, 5);
  y ~ student_t(nu, alpha + X * beta, sigma);
}
