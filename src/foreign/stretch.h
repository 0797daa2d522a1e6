/* The deformation gradient of a strain. Nothing rotates, so it is symmetric. */
#ifndef FOREIGN_STRETCH_H
#define FOREIGN_STRETCH_H

#include "core/tensor.h"

/* exp(strain) if the strain is logarithmic; else 1 + strain. */
Matrix3 stretch_of(const Tensor *strain, bool logarithmic);

/* The derivatives of exp(strain) by the six components of the strain. */
void stretch_derivatives(const Tensor *strain, Matrix3 derivative[6]);

/* From Abaqus's tangent, the Jaumann rate of Kirchhoff stress over J by the rate of deformation, to
 * the derivative of Cauchy stress by logarithmic strain. */
void tangent_from_jaumann(const Tensor *strain, const Tensor *stress, Stiffness *tangent);

#endif
