# Written by data-raw/population.R. Do not edit.

#' @rdname af_population
#' @name af_population
#' @section Calibrated values:
#' | Name | Default | 90% posterior interval |
#' | ---|---|--- |
#' | `t_c_mean` | 101.3 | 95.4 to 106 |
#' | `t_c_female` | 3.537 | 1.01 to 6.06 |
#' | `t_c_sd` | 19.11 | 16.9 to 24.1 |
#' | `log_v1_mean` | 4.805 | 3.82 to 5.66 |
#' | `log_v1_sd` | 1.82 | 1.37 to 2.41 |
#' | `log_r70_mean` | 8.739 | 8.53 to 9.19 |
#' | `log_r70_sd` | 1.586 | 1.21 to 2.21 |
#' | `t_d` | 3.314 | 2.62 to 4 |
#' | `lambda` | 0.07619 | 0.0572 to 0.111 |
#' | `v_max_ratio` | 2.407 | 1.07 to 9.62 |
#' | `mu` | 164.7 | 90 to 319 |
#' | `beta` | 57.3 | 42.4 to 288 |
#' | `diagnosis_rate` | 2.814 | 1.92 to 4.59 |
#'
#' @section Fit to the calibration targets:
#' From 200,000 patients on a seed that the calibration did not use.
#'
#' | Source | Target | Unit | Published | Simulated | Ratio |
#' | ---|---|---|---|---|--- |
#' | heeringa2006 | prevalence 55-59 | % | 0.7 | 0.656 | 0.94 |
#' | heeringa2006 | prevalence 85+ | % | 17.8 | 22.8 | 1.28 |
#' | heeringa2006 | incidence 55-59 | per 1000 | 1.1 | 1.15 | 1.05 |
#' | heeringa2006 | incidence 80-84 | per 1000 | 20.7 | 18.1 | 0.87 |
#' | men1913 | prevalence male 70 | % | 4.6 | 4.98 | 1.08 |
#' | men1913 | prevalence male 80 | % | 12.5 | 13.7 | 1.09 |
#' | heeringa2006 | lifetime_risk male 55 | % | 23.8 | 19.4 | 0.81 |
#' | heeringa2006 | lifetime_risk female 55 | % | 22.2 | 21.3 | 0.96 |
#' | padfield2017 | progression 1 y | % | 8.6 | 8.55 | 0.99 |
#' | padfield2017 | progression 5 y | % | 24.3 | 21.4 | 0.88 |
#' | padfield2017 | progression 10 y | % | 36.3 | 34.5 | 0.95 |
#' | loop2019 | device_af 76 3.2 y | % | 35 | 34.5 | 0.99 |
#' | loop2019 | device_burden 76 3.2 y | % | 0.13 | 0.116 | 0.89 |
#' | loop2019 | device_long 76 1 day | % | 16 | 18.8 | 1.18 |
#' | loop2020 | sensitivity 76 1 day | % | 11 | 10.2 | 0.92 |
#' | loop2020 | sensitivity 76 7 days | % | 21 | 24.5 | 1.17 |
#' | loop2020 | sensitivity 76 30 days | % | 34 | 40.9 | 1.20 |
#'
#' @section Figures that were not fitted:
#' | Source | Target | Unit | Published | Simulated | Ratio |
#' | ---|---|---|---|---|--- |
#' | heeringa2006 | prevalence 55+ | % | 5.5 | 6.69 | 1.22 |
#' | heeringa2006 | incidence 55+ | per 1000 | 9.9 | 8.08 | 0.82 |
#' | go2001 | prevalence 20+ | % | 0.95 | 2.86 | 3.01 |
#' | go2001 | prevalence male 20+ | % | 1.1 | 2.76 | 2.51 |
#' | go2001 | prevalence female 20+ | % | 0.8 | 2.95 | 3.69 |
#' | go2001 | prevalence 20-54 | % | 0.1 | 0.0575 | 0.57 |
#' | go2001 | prevalence 80+ | % | 9 | 18.8 | 2.09 |
#' | psaty1997 | incidence 65+ | per 1000 | 19.2 | 12 | 0.62 |
#' | psaty1997 | incidence male 65-74 | per 1000 | 17.6 | 6.5 | 0.37 |
#' | psaty1997 | incidence male 75-84 | per 1000 | 42.7 | 15.7 | 0.37 |
#' | psaty1997 | incidence female 65-74 | per 1000 | 10.1 | 5.26 | 0.52 |
#' | psaty1997 | incidence female 75-84 | per 1000 | 21.6 | 13.7 | 0.63 |
#' | men1913 | prevalence male 50 | % | 0.4 | 0.21 | 0.52 |
#' | men1913 | prevalence male 60 | % | 1.9 | 1.29 | 0.68 |
#' | men1913 | prevalence male 90 | % | 15.7 | 25.6 | 1.63 |
#' | lloydjones2004 | lifetime_risk male 40 55 y | % | 26 | 18.2 | 0.70 |
#' | lloydjones2004 | lifetime_risk female 40 55 y | % | 23 | 19.9 | 0.86 |
#' | lloydjones2004 | lifetime_risk male 80 15 y | % | 22.7 | 17.1 | 0.75 |
#' | lloydjones2004 | lifetime_risk female 80 15 y | % | 21.6 | 17.6 | 0.82 |
#' | staerk2018 | lifetime_risk 55 40 y | % | 37 | 19.7 | 0.53 |
#' | men1913 | lifetime_risk male 50 48 y | % | 22.5 | 19 | 0.84 |
#' | blum2019 | progression_rate 3.9 y | per 100 | 7.1 | 8.02 | 1.13 |
#' | blum2019 | progression_rate permanent 3.9 y | per 100 | 18.6 | 50.9 | 2.74 |
#' | loop2020 | sensitivity 76 10 seconds | % | 1.5 | 3.71 | 2.48 |
#' | loop2020 | sensitivity 76 30 seconds | % | 8.3 | 14.3 | 1.73 |
#' | loop2020 | sensitivity 76 2 days | % | 13 | 14.2 | 1.09 |
#' | loop2020 | sensitivity 76 3 days | % | 15 | 17.1 | 1.14 |
NULL

population_defaults <- list(
  t_c_mean = 101.3,
  t_c_female = 3.537,
  t_c_sd = 19.11,
  log_v1_mean = 4.805,
  log_v1_sd = 1.82,
  log_r70_mean = 8.739,
  log_r70_sd = 1.586,
  t_d = 3.314,
  lambda = 0.07619,
  v_max_ratio = 2.407,
  mu = 164.7,
  beta = 57.3,
  diagnosis_rate = 2.814
)
