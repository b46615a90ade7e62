"""Fits a Bonnor-Ebert sphere to a cloud's extinction, and checks the stated error with a simple sampler.

The table is simulated. Its cloud has an Emden radius of 6.9, and is seen through a beam of 20 arcsec.
"""

from pathlib import Path

import isosphere
import numpy

TABLE = Path(__file__).with_name("simulated-cloud.csv")


def fit():
    return isosphere.fit(TABLE, beam="20 arcsec")


def sample(cloud, steps=4000):
    """A Metropolis chain of the free values. A sampler such as emcee can call the same log_likelihood."""

    def log_likelihood(place):
        predicted = cloud.model(**dict(zip(cloud.free, place, strict=True)))
        return -0.5 * numpy.sum(((cloud.data.measured - predicted) / cloud.data.error) ** 2)

    random = numpy.random.default_rng(68)
    jumps = random.normal(size=(steps, len(cloud.free))) @ numpy.linalg.cholesky(cloud.covariance).T
    place = numpy.array([cloud.values[name].value for name in cloud.free])
    height, chain = log_likelihood(place), []
    for jump in jumps:
        new_height = log_likelihood(place + jump)
        if numpy.log(random.random()) < new_height - height:
            place, height = place + jump, new_height
        chain.append(place)
    return dict(zip(cloud.free, numpy.transpose(chain), strict=True))


if __name__ == "__main__":
    cloud = fit()
    print(cloud.summary)
    cloud.plot("fitted-cloud.svg")
    emden_radii = sample(cloud)["emden_radius"]
    print(f"The sampler gives an Emden radius of {emden_radii.mean():.2f} ± {emden_radii.std():.2f}.")
